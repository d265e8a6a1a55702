package dev.tazza.engine;

import dev.tazza.resp.CommandError;

/** Watches commands run, nested ones included. */
public interface CommandObserver {
    /** The call has passed the gates. */
    default void starting(Call call) {}

    /** The handler has returned or failed. A blocked command comes here each time that it is tried. */
    default void finished(Call call) {}

    /** The call was refused before it ran, and may not be {@link Call#isKnown() known}. Returns the error to send. */
    default CommandError rejected(Call call, CommandError error) {
        return error;
    }

    /** A request is over, with all that it nested, and its reply is complete; or a unit of background work is. */
    default void settled() {}
}

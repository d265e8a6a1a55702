package dev.tazza.engine;

/** Watches commands run, nested ones included. */
public interface CommandObserver {
    /** The call has passed the gates. */
    default void starting(Call call) {}

    /** The handler has returned or failed. A blocked command comes here each time that it is tried. */
    default void finished(Call call) {}

    /** A request is over, with all that it nested, and its reply is complete; or a unit of background work is. */
    default void settled() {}
}

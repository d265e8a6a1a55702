package dev.tazza.engine;

import dev.tazza.resp.ReplyWriter;

/** What a blocked command is waiting for. */
public interface BlockedState {
    /** Writes the reply for when the time is up. */
    void timeOut(ReplyWriter reply);

    /** The wait is over, however that came about, and the client may be gone. */
    void ended();

    /** Whether CLIENT UNBLOCK may cut it short. */
    default boolean isInterruptible() {
        return true;
    }
}

package dev.tazza.engine;

import dev.tazza.resp.CommandError;

/** A check that stands between a request and its handler. */
@FunctionalInterface
public interface Gate {
    /** Returns false if it has queued or postponed the call instead; throws {@link CommandError} to reject it. */
    boolean admit(Call call);
}

package dev.tazza.console;

import org.jspecify.annotations.Nullable;

/** The work that a request asks of the executor, in as many steps as it takes. */
@FunctionalInterface
interface Query {
    /** Works until about {@code deadlineNanos}. Returns the answer, which shares nothing with the server, or null. */
    @Nullable
    Object step(long deadlineNanos);

    static Query answered(Object answer) {
        return deadlineNanos -> answer;
    }
}

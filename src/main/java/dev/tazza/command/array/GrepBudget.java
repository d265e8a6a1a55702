package dev.tazza.command.array;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.CommandError;
import java.util.function.Predicate;

/**
 * Keeps the work of one ARGREP in proportion to the bytes that it searches. Each test is linear in the text, but 250
 * of them with thousands of steps each would keep the server for hours on one megabyte.
 *
 * <p>A test is charged its worst case before it runs. Each byte searched earns enough for any usual query, so only an
 * outsized one draws on the allowance that a search starts with.
 */
final class GrepBudget {
    private static final long STEPS_PER_BYTE = 256;
    private static final long FREE_STEPS = 1 << 28;

    /** Compiled expressions take about 50 bytes a step. */
    private static final long MAX_PROGRAM_STEPS = 1 << 16;

    private long stepsLeft = FREE_STEPS;
    private long programSteps;

    void admitProgram(int steps) {
        programSteps += steps;
        if (programSteps > MAX_PROGRAM_STEPS) {
            throw CommandError.of(
                    "regular expressions are too complex together, maximum is " + MAX_PROGRAM_STEPS + " steps");
        }
    }

    /** Wraps the whole query, which sees each element once. */
    Predicate<Slice> funding(Predicate<Slice> query) {
        return element -> {
            stepsLeft += STEPS_PER_BYTE * (element.length() + 1L);
            return query.test(element);
        };
    }

    /** Wraps one of the query's tests. */
    Predicate<Slice> charging(long stepsPerByte, Predicate<Slice> test) {
        return element -> {
            stepsLeft -= stepsPerByte * (element.length() + 1L);
            CommandError.refuseIf(
                    stepsLeft < 0, "the predicates are too complex for this much text, use fewer or a smaller range");
            return test.test(element);
        };
    }
}

package dev.tazza.command.support;

import dev.tazza.bytes.LongDouble;
import dev.tazza.bytes.Slice;
import dev.tazza.resp.CommandError;

/** The sums of INCRBY, HINCRBY and their floating forms, which refuse a result that cannot be stored. */
public final class Increments {
    private Increments() {}

    public static long add(long value, long increment) {
        long sum = value + increment;
        if (((value ^ sum) & (increment ^ sum)) < 0) {
            throw CommandError.of("increment or decrement would overflow");
        }
        return sum;
    }

    /** The sum as it is stored. */
    public static Slice add(LongDouble value, LongDouble increment) {
        LongDouble sum = value.plus(increment);
        if (!sum.isFinite()) {
            throw CommandError.of("increment would produce NaN or Infinity");
        }
        return sum.toText();
    }
}

package dev.tazza.command.bitmap;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.resp.CommandError;

/** The type of a bit field, from {@code i1} to {@code i64} and from {@code u1} to {@code u63}. */
record FieldType(boolean signed, int width) {
    private static final String COMPLAINT =
            "Invalid bitfield type. Use something like i16 u8. Note that u64 is not supported but i64 is.";

    static FieldType parse(Slice text) {
        if (text.isEmpty() || (text.at(0) != 'i' && text.at(0) != 'u')) {
            throw CommandError.of(COMPLAINT);
        }
        boolean signed = text.at(0) == 'i';
        return new FieldType(signed, (int)
                Arguments.toLong(text.sub(1, text.length()), 1, signed ? Long.SIZE : Long.SIZE - 1, COMPLAINT));
    }

    long max() {
        return (1L << (signed ? width - 1 : width)) - 1;
    }

    long min() {
        return signed ? ~max() : 0;
    }

    /** The number that the low bits of {@code bits} stand for. */
    long wrap(long bits) {
        int unused = Long.SIZE - width;
        return signed ? (bits << unused) >> unused : (bits << unused) >>> unused;
    }

    /** Whether a value of this type plus {@code increment} is one too. */
    boolean holdsSum(long value, long increment) {
        long sum = value + increment;
        return (increment < 0) == (sum < value) && sum >= min() && sum <= max();
    }
}

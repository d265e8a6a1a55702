package dev.tazza.command.array;

import dev.tazza.bytes.Ascii;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.array.SparseArray;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;

/** An array's indexes in requests and replies. They are unsigned, so one above 2^63 - 1 is a negative {@code long}. */
final class Indexes {
    /** Ten times a higher number does not fit. */
    private static final long MAX_TENTH = Long.divideUnsigned(-1L, 10);

    private Indexes() {}

    static long parse(Slice text) {
        long index = parseCursor(text);
        if (index == SparseArray.MAX_INDEX + 1) {
            throw invalid();
        }
        return index;
    }

    /** An index, or the one after the highest. As in C, blanks, a plus sign and zeros may lead. */
    static long parseCursor(Slice text) {
        long plain = Longs.parse(text);
        if (plain >= 0) {
            return plain;
        }
        int start = 0;
        while (start < text.length() && Ascii.isSpace(text.at(start))) {
            start++;
        }
        start += start < text.length() && text.at(start) == '+' ? 1 : 0;
        if (start == text.length()) {
            throw invalid();
        }
        long index = 0;
        for (int at = start; at < text.length(); at++) {
            int digit = text.at(at) - '0';
            boolean overflows = isBelow(MAX_TENTH, index) || isBelow(index * 10 + digit, index * 10);
            if (!Ascii.isDigit(text.at(at)) || overflows) {
                throw invalid();
            }
            index = index * 10 + digit;
        }
        return index;
    }

    /** Checks every {@code step}th argument after the key, so that a bad one is found before anything is done. */
    static void validate(Call call, int step) {
        for (int i = 2; i < call.count(); i += step) {
            parse(call.arg(i));
        }
    }

    static boolean isBelow(long index, long other) {
        return Long.compareUnsigned(index, other) < 0;
    }

    static long lower(long index, long other) {
        return isBelow(index, other) ? index : other;
    }

    static long higher(long index, long other) {
        return isBelow(index, other) ? other : index;
    }

    /** Whether {@code count} elements, one or more, fit from {@code start} up. */
    static boolean fit(long start, int count) {
        return !isBelow(SparseArray.MAX_INDEX - (count - 1), start);
    }

    static void reply(ReplyWriter reply, long index) {
        if (index >= 0) {
            reply.integer(index);
        } else {
            reply.bigNumber(Long.toUnsignedString(index));
        }
    }

    private static CommandError invalid() {
        return CommandError.of("invalid array index");
    }
}

package dev.tazza.command.stream;

import dev.tazza.bytes.Ascii;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Reads the forms in which commands take an ID. */
final class StreamIds {
    private static final int MAX_TEXT_BYTES = 127;
    private static final long LARGEST = -1;
    private static final long LARGEST_TENTH = Long.divideUnsigned(LARGEST, 10);

    private StreamIds() {}

    /** {@code 5-3}, or {@code 5} for {@code 5-0}. */
    static StreamId exact(Slice text) {
        return exact(text, 0);
    }

    /** The call's arguments from {@code first} on. */
    static List<StreamId> exactFrom(Call call, int first) {
        return exactFrom(call, first, call.count() - first);
    }

    static List<StreamId> exactFrom(Call call, int first, int count) {
        List<StreamId> ids = new ArrayList<>(count);
        for (int i = first; i < first + count; i++) {
            ids.add(exact(call.arg(i)));
        }
        return ids;
    }

    static @Nullable StreamId exactOrNull(Slice text) {
        return parse(text, 0);
    }

    /** Also takes {@code -} and {@code +}, for the lowest and the highest ID. */
    static StreamId orExtreme(Slice text) {
        return orExtreme(text, 0);
    }

    /** The lowest ID of a range. After {@code (}, the ID itself is left out. */
    static StreamId rangeStart(Slice text) {
        if (!isExclusive(text)) {
            return orExtreme(text, 0);
        }
        StreamId excluded = exact(text.sub(1, text.length()), 0);
        if (excluded.equals(StreamId.MAX)) {
            throw CommandError.of("invalid start ID for the interval");
        }
        return excluded.next();
    }

    /** The highest ID of a range; a time alone stands for the last ID of that millisecond. */
    static StreamId rangeEnd(Slice text) {
        if (!isExclusive(text)) {
            return orExtreme(text, LARGEST);
        }
        StreamId excluded = exact(text.sub(1, text.length()), LARGEST);
        if (excluded.equals(StreamId.MIN)) {
            throw CommandError.of("invalid end ID for the interval");
        }
        return excluded.previous();
    }

    /** Whether {@code text} has the form {@code 5-*}. */
    static boolean leavesSequenceOpen(Slice text) {
        return text.length() > 2 && dash(text) == text.length() - 2 && text.at(text.length() - 1) == '*';
    }

    private static boolean isExclusive(Slice text) {
        return text.length() > 1 && text.at(0) == '(';
    }

    private static StreamId orExtreme(Slice text, long missingSequence) {
        if (text.is("-")) {
            return StreamId.MIN;
        }
        return text.is("+") ? StreamId.MAX : exact(text, missingSequence);
    }

    private static StreamId exact(Slice text, long missingSequence) {
        StreamId id = parse(text, missingSequence);
        if (id == null) {
            throw CommandError.of("Invalid stream ID specified as stream command argument");
        }
        return id;
    }

    private static @Nullable StreamId parse(Slice text, long missingSequence) {
        if (text.length() > MAX_TEXT_BYTES) {
            return null;
        }
        int dash = dash(text);
        OptionalLong millis = unsigned(text, 0, dash);
        OptionalLong sequence =
                dash == text.length() ? OptionalLong.of(missingSequence) : unsigned(text, dash + 1, text.length());
        return millis.isPresent() && sequence.isPresent()
                ? new StreamId(millis.getAsLong(), sequence.getAsLong())
                : null;
    }

    /** The length, if there is none. */
    private static int dash(Slice text) {
        int at = 0;
        while (at < text.length() && text.at(at) != '-') {
            at++;
        }
        return at;
    }

    /** Unlike other numbers, the parts of an ID may begin with spaces, a plus sign and zeros. */
    private static OptionalLong unsigned(Slice text, int from, int to) {
        int at = from;
        while (at < to && Ascii.isSpace(text.at(at))) {
            at++;
        }
        at += at < to && text.at(at) == '+' ? 1 : 0;
        if (at == to) {
            return OptionalLong.empty();
        }
        long value = 0;
        for (; at < to; at++) {
            int digit = text.at(at) - '0';
            long longer = value * 10 + digit;
            if (digit < 0
                    || digit > 9
                    || Long.compareUnsigned(value, LARGEST_TENTH) > 0
                    || Long.compareUnsigned(longer, value) < 0) {
                return OptionalLong.empty();
            }
            value = longer;
        }
        return OptionalLong.of(value);
    }
}

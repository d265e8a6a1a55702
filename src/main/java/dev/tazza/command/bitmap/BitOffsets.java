package dev.tazza.command.bitmap;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.StringLimit;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;

/** Reads offsets of bits, which have to lie within the longest string allowed. */
final class BitOffsets {
    private static final String COMPLAINT = "bit offset is not an integer or out of range";

    private final StringLimit limit;

    BitOffsets(StringLimit limit) {
        this.limit = limit;
    }

    long parse(Call call, Slice text) {
        return Arguments.toLong(text, 0, max(call), COMPLAINT);
    }

    /** Also takes {@code #n}, the offset of field n among fields of this width. */
    long parse(Call call, Slice text, int width) {
        if (text.isEmpty() || text.at(0) != '#') {
            return parse(call, text);
        }
        return width * Arguments.toLong(text.sub(1, text.length()), 0, max(call) / width, COMPLAINT);
    }

    private long max(Call call) {
        return (long) limit.maxBytes(call) * Byte.SIZE - 1;
    }
}

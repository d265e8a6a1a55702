package dev.tazza.persistence.rdb;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.ChunkedBytes;
import java.util.function.IntFunction;

/**
 * Writes a string in pieces. LZF pieces can simply be joined, but their total length comes first, so one pass measures
 * them and a second writes them. The first gives up once the string has proved not to compress.
 */
final class LongString implements ValueCodec.Remainder {
    private final int length;

    /** The piece that starts at an offset where the one before it ended. */
    private final IntFunction<Slice> pieces;

    private boolean measuring;
    private boolean compressing;
    private long packedLength;
    private int done;

    private LongString(int length, IntFunction<Slice> pieces, boolean measuring) {
        this.length = length;
        this.pieces = pieces;
        this.measuring = measuring;
    }

    /** With its length in front, and compressed if that pays. */
    static LongString of(Slice text) {
        return new LongString(text.length(), piecesOf(text), true);
    }

    static LongString of(ChunkedBytes text) {
        return new LongString(text.length(), text::chunkAt, true);
    }

    /** The bytes as they are. */
    static LongString raw(Slice bytes) {
        return new LongString(bytes.length(), piecesOf(bytes), false);
    }

    @Override
    public boolean writeMore(RdbOutput out) {
        Slice piece = pieces.apply(done);
        done += piece.length();
        if (measuring) {
            measure(piece, out);
        } else {
            out.writeRaw(compressing ? requireNonNull(out.compressed(piece)) : piece);
        }
        return done < length;
    }

    private static IntFunction<Slice> piecesOf(Slice loan) {
        Slice text = new Slice().set(loan);
        return from -> text.sub(from, from + Math.min(RdbOutput.STEP_BYTES, text.length() - from));
    }

    private void measure(Slice piece, RdbOutput out) {
        Slice packed = out.compressed(piece);
        packedLength += packed == null ? piece.length() : packed.length();
        compressing = packedLength < done;
        if (compressing && done < length) {
            return;
        }
        if (compressing) {
            out.writeByte(Prefix.LZF);
            out.writeLength(packedLength);
        }
        out.writeLength(length);
        measuring = false;
        done = 0;
    }
}

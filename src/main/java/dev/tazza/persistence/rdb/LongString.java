package dev.tazza.persistence.rdb;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;

/**
 * Writes a string in pieces. LZF pieces can simply be joined, but their total length comes first, so one pass measures
 * them and a second writes them. The first gives up once the string has proved not to compress.
 */
final class LongString implements ValueCodec.Remainder {
    private final Slice text;
    private boolean measuring;
    private boolean compressing;
    private long packedLength;
    private int done;

    private LongString(Slice text, boolean measuring) {
        this.text = new Slice().set(text);
        this.measuring = measuring;
    }

    /** With its length in front, and compressed if that pays. */
    static LongString of(Slice text) {
        return new LongString(text, true);
    }

    /** The bytes as they are. */
    static LongString raw(Slice bytes) {
        return new LongString(bytes, false);
    }

    @Override
    public boolean writeMore(RdbOutput out) {
        Slice piece = text.sub(done, done + Math.min(RdbOutput.STEP_BYTES, text.length() - done));
        done += piece.length();
        if (measuring) {
            measure(piece, out);
        } else {
            out.writeRaw(compressing ? requireNonNull(out.compressed(piece)) : piece);
        }
        return done < text.length();
    }

    private void measure(Slice piece, RdbOutput out) {
        Slice packed = out.compressed(piece);
        packedLength += packed == null ? piece.length() : packed.length();
        compressing = packedLength < done;
        if (compressing && done < text.length()) {
            return;
        }
        if (compressing) {
            out.writeByte(Prefix.LZF);
            out.writeLength(packedLength);
        }
        out.writeLength(text.length());
        measuring = false;
        done = 0;
    }
}

package dev.tazza.persistence.rdb;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.value.StringValue;
import org.jspecify.annotations.Nullable;

/** A string is one RDB string. */
final class StringCodec implements ValueCodec<StringValue> {
    @Override
    public void read(RdbType type, RdbInput in, StringValue value) {
        Slice text = in.readString();
        if (text.length() <= RdbOutput.STEP_BYTES) {
            value.set(text);
        } else {
            value.edit(0);
            value.slot().store(new Sds(in.keep(text)));
        }
    }

    @Override
    public RdbType typeOf(StringValue value) {
        return RdbType.STRING;
    }

    @Override
    public @Nullable Remainder write(StringValue value, RdbOutput out) {
        if (value.isInteger()) {
            out.writeString(value.integer());
        } else if (value.length() <= RdbOutput.STEP_BYTES) {
            out.writeString(value.bytes());
        } else {
            return new LongString(new Slice().set(value.bytes()));
        }
        return null;
    }

    /**
     * Goes over the string in pieces. LZF pieces can simply be joined, but their total length comes first, so one pass
     * measures them and a second writes them. The first gives up once the string has proved not to compress.
     */
    private static final class LongString implements Remainder {
        private final Slice text;
        private boolean measuring = true;
        private boolean compressing;
        private long packedLength;
        private int done;

        LongString(Slice text) {
            this.text = text;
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
}

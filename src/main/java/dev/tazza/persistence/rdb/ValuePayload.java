package dev.tazza.persistence.rdb;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.CommandError;
import dev.tazza.value.Value;
import dev.tazza.value.ValueContext;

/** The payload of DUMP and RESTORE: a type byte, a value and any {@link Extras}, in an {@link Envelope}. */
public final class ValuePayload {
    private ValuePayload() {}

    /** Replaces the content of {@code out} with the payload of {@code value}, and returns that, on loan. */
    public static Slice write(Value value, RdbOutput out) {
        ValueCodec<Value> codec = new Codecs().of(value);
        RdbType type = codec.typeOf(value);
        out.clear();
        out.writeByte(type.code);
        ValueCodec.Remainder rest = codec.write(value, out);
        if (rest != null) {
            rest.writeAll(out);
        }
        new Extras().write(codec, value, out);
        Envelope.seal(out, Math.max(Envelope.USUAL_VERSION, type.sinceVersion));
        return out.bytes();
    }

    /** The bytes that {@code value} takes in a file, without its type and key. */
    public static long serializedLength(Value value, boolean compress) {
        RdbOutput out = new RdbOutput(compress);
        long length = 0;
        ValueCodec.Remainder rest = new Codecs().of(value).write(value, out);
        for (boolean more = rest != null; more; more = requireNonNull(rest).writeMore(out)) {
            length += out.length();
            out.clear();
        }
        return length + out.length();
    }

    /** A value that has no key and is not empty. Throws the {@link CommandError} for a bad payload. */
    public static Value read(Slice payload, boolean verifyChecksum, ValueContext context) {
        RdbInput in = Envelope.open(payload, verifyChecksum);
        try {
            RdbType type = RdbType.of(in.readByte());
            if (type == null) {
                throw in.corrupt("Unknown type");
            }
            Value value = type.valueType.create(context);
            ValueCodec<Value> codec = new Codecs().of(value);
            codec.read(type, in, value);
            if (value.isExhausted()) {
                throw in.corrupt("Empty collection");
            }
            if (!in.isAtEnd() && in.readByte() == Opcode.AUX && Extras.isNamed(in.readString())) {
                codec.readExtras(new RdbInput(in.readString()), value);
            }
            return value;
        } catch (RdbException e) {
            throw CommandError.malformed("Bad data format");
        }
    }
}

package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.CommandError;
import dev.tazza.value.Value;
import dev.tazza.value.ValueContext;

/** The payload of DUMP and RESTORE: a type byte, a value and any {@link Extras}, in an {@link Envelope}. */
public final class ValuePayload {
    private ValuePayload() {}

    /** Whether Redis and Valkey both take a payload, of a value or of libraries, that has been read here. */
    public static boolean isPortable(Slice payload) {
        return Envelope.version(payload) <= RdbVersion.LAST_SHARED;
    }

    /** A value that has no key and is not empty. Throws the {@link CommandError} for a bad payload. */
    public static Value read(Slice payload, boolean verifyChecksum, ValueContext context) {
        RdbInput in = Envelope.open(payload, verifyChecksum);
        try {
            RdbType coded = RdbType.of(in.readByte(), Envelope.version(payload));
            if (coded == null) {
                throw in.corrupt("Unknown type");
            }
            RdbType type = coded.resolve(in);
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

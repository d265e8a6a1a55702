package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.value.Value;

/**
 * Carries what a value's layout has no place for, in an AUX field. In a file the field comes before its key, and in a
 * payload after the value. Redis skips it in both.
 */
final class Extras {
    private static final String FIELD = "tazza-value-extras";

    private final RdbOutput content = new RdbOutput(false);

    static boolean isNamed(Slice auxName) {
        return auxName.is(FIELD);
    }

    /** Writes the field if {@code value} needs one. */
    void write(ValueCodec<Value> codec, Value value, RdbOutput out) {
        codec.writeExtras(value, content);
        if (content.length() > 0) {
            out.writeByte(Opcode.AUX);
            out.writeString(Slice.of(FIELD));
            out.writeString(content.bytes());
            content.clear();
        }
    }
}

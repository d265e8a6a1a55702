package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.json.JsonException;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonReader;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.value.JsonValue;
import org.jspecify.annotations.Nullable;

/**
 * JSON documents, as values of the module type {@code ReJSON-RL}. Encoding 3 is written, since every RedisJSON from 2.0
 * on reads it and so does valkey-json.
 *
 * <pre>
 * encoding 2:  | type ID | string of JSON | indexed? | two strings if so | END |
 * encoding 3:  | type ID | string of JSON | END |
 * encoding 4:  | type ID | string of CBOR | END |
 * </pre>
 */
final class JsonCodec implements ValueCodec<JsonValue> {
    @Override
    public void read(RdbType type, RdbInput in, JsonValue value) {
        Slice data = ModuleData.beforeString(in).readString();
        try {
            value.set(JsonReader.read(type == RdbType.JSON_CBOR ? Cbor.toJson(data) : data)
                    .node());
        } catch (JsonException e) {
            throw in.corrupt("Bad JSON document: " + e.reason());
        }
        if (type == RdbType.JSON_WITH_INDEX && ModuleData.readUnsigned(in) != 0) {
            ModuleData.beforeString(in).readString();
            ModuleData.beforeString(in).readString();
        }
        ModuleData.readEnd(in);
    }

    @Override
    public RdbType typeOf(JsonValue value) {
        return RdbType.JSON;
    }

    @Override
    public @Nullable Remainder write(JsonValue value, RdbOutput out) {
        JsonNode root = value.root();
        out.writeLength(RdbType.JSON.moduleTypeId);
        ModuleData.beforeString(out);
        if (root instanceof Leaf leaf && !RdbOutput.isLong(leaf.text())) {
            out.writeString(leaf.text());
            ModuleData.writeEnd(out);
            return null;
        }
        out.writeLength(root.textLength());
        return new JsonText(root, ModuleData::writeEnd).begin(out);
    }
}

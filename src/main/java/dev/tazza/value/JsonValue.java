package dev.tazza.value;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.json.Branch;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.Leaf;

/** A JSON document. A leaf is the slot's bytes, and a branch is its structure. A new value is {@code null}. */
public final class JsonValue extends Value {
    JsonValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
    }

    @Override
    public ValueType<JsonValue> type() {
        return ValueType.JSON;
    }

    /** As for every module's value in Redis. */
    @Override
    public String encodingName() {
        return "raw";
    }

    @Override
    public void clear() {
        set(Leaf.NULL);
        slot.form(0);
    }

    @Override
    public boolean isExhausted() {
        return false;
    }

    /** On loan until any key is written. */
    public JsonNode root() {
        return slot.structure() instanceof Branch branch ? branch : Leaf.over(slot.view(new Slice()));
    }

    /** The root to plan an edit on. What lies inside it outlasts the writing of keys. */
    public JsonNode rootForEdit() {
        JsonNode root = root();
        return root instanceof Leaf leaf && leaf.type().isContainer()
                ? Leaf.over(leaf.text().copy())
                : root;
    }

    /** Takes {@code root} over. */
    public void set(JsonNode root) {
        if (root instanceof Leaf leaf) {
            slot.storeCopy(leaf.text());
        } else if (slot.structure() != root) {
            slot.store((Branch) root);
        }
    }
}

package dev.tazza.encoding.json;

import dev.tazza.bytes.Slice;
import org.jspecify.annotations.Nullable;

/**
 * A value together with the way to it from the root of its document.
 *
 * @param parent null for the root
 * @param name null unless the parent is an object
 * @param index meaningful only if the parent is an array
 */
public record Place(
        JsonNode node, @Nullable Place parent, @Nullable Slice name, int index) {
    public static Place root(JsonNode node) {
        return new Place(node, null, null, 0);
    }

    public Place member(Slice memberName, JsonNode value) {
        return new Place(value, this, memberName, 0);
    }

    public Place element(int elementIndex, JsonNode value) {
        return new Place(value, this, null, elementIndex);
    }

    /** How many containers lie around it. */
    public int depth() {
        return parent == null ? 0 : parent.depth() + 1;
    }

    /** The value, which must be a scalar. */
    public Leaf scalar() {
        return (Leaf) node;
    }
}

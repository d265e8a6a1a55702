package dev.tazza.encoding.json;

import dev.tazza.bytes.Slice;
import org.jspecify.annotations.Nullable;

/** A value together with the way to it from the root of its document. It may take part in one {@link Edit}. */
public final class Place {
    private final JsonNode node;
    private final @Nullable Place parent;
    private final @Nullable Slice name;
    private final int index;
    private final int depth;

    /** Kept so that the many matches inside one container do not each look up all the names above it. */
    @Nullable
    Edit edit;

    private Place(JsonNode node, @Nullable Place parent, @Nullable Slice name, int index) {
        this.node = node;
        this.parent = parent;
        this.name = name;
        this.index = index;
        depth = parent == null ? 0 : parent.depth + 1;
    }

    public static Place root(JsonNode node) {
        return new Place(node, null, null, 0);
    }

    public Place member(Slice memberName, JsonNode value) {
        return new Place(value, this, memberName, 0);
    }

    public Place element(int elementIndex, JsonNode value) {
        return new Place(value, this, null, elementIndex);
    }

    public JsonNode node() {
        return node;
    }

    /** The value, which must be a scalar. */
    public Leaf scalar() {
        return (Leaf) node;
    }

    /** Null for the root. */
    public @Nullable Place parent() {
        return parent;
    }

    /** Null unless the parent is an object. */
    public @Nullable Slice name() {
        return name;
    }

    /** Meaningful only if the parent is an array. */
    public int index() {
        return index;
    }

    /** How many containers lie around it. */
    public int depth() {
        return depth;
    }
}

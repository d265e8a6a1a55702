package dev.tazza.encoding.json;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Structure;
import org.jspecify.annotations.Nullable;

/**
 * A container that is edited in place. A small one is a branch only for the length of an edit: it is opened from its
 * leaf, changed, and {@link #settle settled}.
 *
 * <p>Its text is that of its parts, with commas between them and brackets around. A part is some text, a node, or the
 * one followed by the other.
 */
public abstract sealed class Branch implements JsonNode, Structure permits ArrayBranch, ObjectBranch {
    /** This, or a leaf if it is small enough to be one. */
    public final JsonNode settle() {
        if (textLength() > MAX_LEAF_BYTES) {
            return this;
        }
        CanonicalText text = new CanonicalText((int) textLength());
        print(text::raw);
        return new Leaf(text.finish());
    }

    @Override
    public final JsonNode duplicate() {
        return copy();
    }

    /** Shares the text, which never changes. */
    @Override
    public abstract Branch copy();

    /** Whether a child is kept as a node of its own, so that it is not copied or scanned with its neighbours. */
    static boolean standsAlone(JsonNode child, int maxSharedBytes) {
        return child instanceof Branch || child.textLength() > maxSharedBytes;
    }

    static JsonNode owned(JsonNode child) {
        return child instanceof Leaf leaf ? leaf.trimmed() : child;
    }

    /** Some of them may have neither text nor node, and are then no parts at all. */
    abstract int partCount();

    abstract @Nullable Slice textOfPart(int part);

    abstract @Nullable JsonNode nodeOfPart(int part);
}

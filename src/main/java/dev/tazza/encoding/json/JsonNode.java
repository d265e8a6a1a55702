package dev.tazza.encoding.json;

import dev.tazza.bytes.Slice;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value. A scalar, or a container of up to {@link #MAX_LEAF_BYTES}, is a {@link Leaf}: nothing but its text. A
 * larger container is a {@link Branch}, which finds a child without reading the others.
 *
 * <pre>
 * {"id":7,"tags":["a","b"],"rows":[ ... 1 MB ... ]}
 *
 * ObjectBranch   "id":7   "tags":["a","b"]   "rows":
 *                                               ArrayBranch   [{..},{..}]   [{..},{..}]   ...
 * </pre>
 *
 * <p>Text is the smallest form that needs no conversion: most documents are written and read whole, and that is then a
 * copy, for a client as for a snapshot. Finding one field costs a scan, which the size of a leaf bounds.
 *
 * <p>All text is canonical (see {@link CanonicalText}), so equal names are equal bytes. A name is always passed in that
 * escaped form, without its quotes.
 */
public sealed interface JsonNode permits Leaf, Branch {
    /** Scanning this much takes a few microseconds, and a document of this size still lies in its key's record. */
    int MAX_LEAF_BYTES = 4096;

    /** How many containers may lie one inside another. */
    int MAX_DEPTH = 128;

    /** The longest text of a document, which is the longest string that Redis accepts by default. */
    int MAX_TEXT_BYTES = 512 << 20;

    /** Steps through the children of a container, which must not change meanwhile. */
    interface Children {
        boolean next();

        /** For a member of an object only. */
        Slice name();

        JsonNode value();
    }

    JsonType type();

    long textLength();

    long memoryBytes();

    /** How many children a container has. */
    int size();

    /** Null if there is no such member, or this is no object. */
    @Nullable
    JsonNode member(Slice name);

    /** The children of a container; a scalar has none. */
    Children children();

    /** The children of a container, starting at an index from 0 to its size. */
    default Children childrenFrom(int index) {
        Children elements = children();
        for (int i = 0; i < index; i++) {
            elements.next();
        }
        return elements;
    }

    default JsonNode element(int index) {
        Children elements = childrenFrom(index);
        elements.next();
        return elements.value();
    }

    /** A node that stays as it is when this one is edited. */
    JsonNode duplicate();

    /** Lends {@code receiver} the text, in pieces. */
    default void print(Consumer<Slice> receiver) {
        TextCursor cursor = new TextCursor(this);
        for (Slice piece = cursor.next(); piece != null; piece = cursor.next()) {
            receiver.accept(piece);
        }
    }
}

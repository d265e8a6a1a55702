package dev.tazza.encoding.json;

import dev.tazza.bytes.Slice;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What is to be done to a value and to those inside it, as a tree that mirrors the document. A command plans its whole
 * edit while it may still fail, and then {@link #applyTo applies} it, which cannot.
 *
 * <p>The tree also settles what a path with overlapping matches means. Each container is opened once, however many of
 * its children change. Changes inside a value come before those to the value itself, so that no index has moved by the
 * time it is used, and they are dropped if the value is replaced.
 */
public final class Edit {
    private final @Nullable JsonNode former;
    private @Nullable Map<Slice, Edit> members;
    private @Nullable NavigableMap<Integer, Edit> elements;
    private @Nullable List<UnaryOperator<JsonNode>> changes;
    private boolean replaces;
    private @Nullable JsonNode replacement;
    private long growthOfChanges;

    /** {@code former} is the value as it is, or null for one that is to be made. */
    public Edit(@Nullable JsonNode former) {
        this.former = former;
    }

    /** The part of this edit, which must be the root's, that concerns {@code place}. */
    public Edit at(Place place) {
        if (place.edit == null) {
            Place parent = place.parent();
            place.edit = parent == null ? this : at(parent).child(place);
        }
        return place.edit;
    }

    /** The part that concerns a member of this object, whose value is now {@code value}. */
    public Edit member(Slice name, @Nullable JsonNode value) {
        if (members == null) {
            members = new LinkedHashMap<>(2);
        }
        return members.computeIfAbsent(name, same -> new Edit(value));
    }

    /** Null removes the value. One node may be given for many places. */
    public void replace(@Nullable JsonNode value) {
        replaces = true;
        replacement = value;
    }

    /** The scalar at a place that is matched again, as the earlier matches leave it. */
    public Leaf planned(Place place) {
        return replacement != null ? (Leaf) replacement : place.scalar();
    }

    /** Plans a change that may work in place, cannot fail, and lengthens the text by {@code growth} at most. */
    public void change(UnaryOperator<JsonNode> change, long growth) {
        if (changes == null) {
            changes = new ArrayList<>(1);
        }
        changes.add(change);
        growthOfChanges += growth;
    }

    /** How many values are replaced or removed, not counting those inside them. */
    public long replacements() {
        return replaces ? 1 : sumOverParts(Edit::replacements);
    }

    /** By how much the text grows, at most. */
    public long growth() {
        if (replaces) {
            return (replacement == null ? 0 : replacement.textLength()) - (former == null ? 0 : former.textLength());
        }
        long names = 0;
        if (members != null) {
            for (Map.Entry<Slice, Edit> member : members.entrySet()) {
                names += member.getValue().former == null ? member.getKey().length() + ",\"\":".length() : 0;
            }
        }
        return growthOfChanges + names + sumOverParts(Edit::growth);
    }

    /**
     * The value after the edit, for which {@code node} may be changed in place. Null stands for no value. If the document
     * has changed since the planning, places that it no longer has are passed over.
     */
    public @Nullable JsonNode applyTo(@Nullable JsonNode node) {
        if (replaces) {
            return replacement == null ? null : replacement.duplicate();
        }
        if (node == null) {
            return null;
        }
        JsonNode result = node;
        if (members != null && node.type() == JsonType.OBJECT) {
            ObjectBranch object = ObjectBranch.open(node);
            members.forEach((name, edit) -> object.update(name, edit::applyTo));
            result = object;
        } else if (elements != null && node.type() == JsonType.ARRAY) {
            ArrayBranch array = ArrayBranch.open(node);
            array.update(elements, Edit::applyTo);
            result = array;
        }
        if (changes != null) {
            for (UnaryOperator<JsonNode> change : changes) {
                result = change.apply(result);
            }
        }
        return result instanceof Branch branch ? branch.settle() : result;
    }

    /** Applies a merge patch (RFC 7396) to {@code target}, which may be missing and may be changed in place. */
    public static JsonNode merge(@Nullable JsonNode target, JsonNode patch) {
        if (patch.type() != JsonType.OBJECT) {
            return patch.duplicate();
        }
        ObjectBranch object =
                ObjectBranch.open(target != null && target.type() == JsonType.OBJECT ? target : Leaf.EMPTY_OBJECT);
        for (JsonNode.Children members = patch.children(); members.next(); ) {
            JsonNode value = members.value();
            object.update(members.name(), old -> value.type() == JsonType.NULL ? null : merge(old, value));
        }
        return object.settle();
    }

    private Edit child(Place place) {
        Slice name = place.name();
        if (name != null) {
            return member(name, place.node());
        }
        if (elements == null) {
            elements = new TreeMap<>();
        }
        return elements.computeIfAbsent(place.index(), index -> new Edit(place.node()));
    }

    private long sumOverParts(ToLongFunction<Edit> measure) {
        long sum = 0;
        Map<?, Edit> parts = members != null ? members : elements;
        if (parts != null) {
            for (Edit part : parts.values()) {
                sum += measure.applyAsLong(part);
            }
        }
        return sum;
    }
}

package dev.tazza.encoding.json;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An object's members in the order in which they were added, with a hash index over their names.
 *
 * <pre>
 * texts:   | "id":7 | (removed) | "rows": |
 * nodes:   |        |           | branch  |      a large value stands beside its name
 * index:   | 0 | 3 | 0 | 1 | 2 | 0 | 0 | 0 |     open addressing; a place in texts, plus one
 * </pre>
 *
 * A removal leaves a hole, which the index still points to. The holes are closed when they outnumber the members.
 */
public final class ObjectBranch extends Branch {
    /** Up to so many places are searched one by one, which is quicker than hashing them all for one edit. */
    private static final int MAX_UNINDEXED = 32;

    private static final int MIN_CAPACITY = 16;
    private static final int OVERHEAD_BYTES = 96;
    private static final int LEAF_BYTES = 24;
    private static final int[] NO_INDEX = {};

    /** Loaded with the first large object. The key shows nowhere, since order never follows the index. */
    private static final class Hashing {
        private static final SecureRandom RANDOM = new SecureRandom();
        static final SipHash HASHER = new SipHash(RANDOM.nextLong(), RANDOM.nextLong());
    }

    private byte[] @Nullable [] texts = new byte[MIN_CAPACITY][];
    private @Nullable JsonNode[] nodes = new JsonNode[MIN_CAPACITY];
    private int[] index = NO_INDEX;
    private int used;
    private int size;
    private long membersTextLength;
    private long membersMemoryBytes;

    /** {@code object} itself if it is a branch already. */
    public static ObjectBranch open(JsonNode object) {
        if (object instanceof ObjectBranch branch) {
            return branch;
        }
        ObjectBranch branch = new ObjectBranch();
        for (Children members = object.children(); members.next(); ) {
            branch.add(members.name(), members.value());
        }
        return branch;
    }

    @Override
    public JsonType type() {
        return JsonType.OBJECT;
    }

    @Override
    public long textLength() {
        return membersTextLength + Math.max(0, size - 1) + 2;
    }

    @Override
    public long memoryBytes() {
        return OVERHEAD_BYTES + membersMemoryBytes + Integer.BYTES * (2L * texts.length + index.length);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public @Nullable JsonNode member(Slice name) {
        int place = find(name);
        return place < 0 ? null : valueAt(place, name.length());
    }

    /**
     * Gives a member the value that {@code change} makes of its present one, which it may edit in place. Null stands for
     * no member, on both sides.
     */
    public void update(Slice name, Function<@Nullable JsonNode, @Nullable JsonNode> change) {
        int place = find(name);
        if (place < 0) {
            JsonNode value = change.apply(null);
            if (value != null) {
                add(name, value);
            }
            return;
        }
        count(place, -1);
        JsonNode value = change.apply(valueAt(place, name.length()));
        if (value != null) {
            store(place, name, value);
            return;
        }
        texts[place] = null;
        nodes[place] = null;
        if (used > MIN_CAPACITY && size < used / 2) {
            repack();
        }
    }

    @Override
    public Children children() {
        return new Children() {
            private int place = -1;

            @Override
            public boolean next() {
                do {
                    place++;
                } while (place < used && texts[place] == null);
                return place < used;
            }

            @Override
            public Slice name() {
                return nameAt(place);
            }

            @Override
            public JsonNode value() {
                return valueAt(place, nameAt(place).length());
            }
        };
    }

    @Override
    public ObjectBranch copy() {
        ObjectBranch copy = new ObjectBranch();
        copy.texts = texts.clone();
        copy.nodes = nodes.clone();
        copy.index = index.clone();
        copy.used = used;
        copy.size = size;
        copy.membersTextLength = membersTextLength;
        copy.membersMemoryBytes = membersMemoryBytes;
        for (int place = 0; place < used; place++) {
            if (nodes[place] instanceof Branch branch) {
                copy.nodes[place] = branch.copy();
            }
        }
        return copy;
    }

    @Override
    int partCount() {
        return used;
    }

    @Override
    @Nullable
    Slice textOfPart(int part) {
        byte[] text = texts[part];
        return text == null ? null : Slice.of(text);
    }

    @Override
    @Nullable
    JsonNode nodeOfPart(int part) {
        return nodes[part];
    }

    private void add(Slice name, JsonNode value) {
        if (used == texts.length) {
            repack();
        }
        store(used, name, value);
        if (index.length > 0) {
            enter(used, name);
        }
        used++;
    }

    private void store(int place, Slice name, JsonNode value) {
        boolean alone = standsAlone(value, MAX_LEAF_BYTES);
        CanonicalText text = new CanonicalText(name.length() + 3 + (alone ? 0 : (int) value.textLength()));
        text.raw('"').raw(name).raw('"').raw(':');
        if (!alone) {
            text.raw(((Leaf) value).text());
        }
        texts[place] = text.finish();
        nodes[place] = alone ? owned(value) : null;
        count(place, 1);
    }

    private void count(int place, int sign) {
        long length = requireNonNull(texts[place]).length;
        JsonNode node = nodes[place];
        size += sign;
        membersTextLength += sign * (length + (node == null ? 0 : node.textLength()));
        membersMemoryBytes += sign * (Leaf.heapBytes(length) + (node == null ? 0 : LEAF_BYTES + node.memoryBytes()));
    }

    private Slice nameAt(int place) {
        byte[] text = requireNonNull(texts[place]);
        return new Slice().set(text, 1, Leaf.endOfString(text, 0) - 2);
    }

    private JsonNode valueAt(int place, int nameLength) {
        byte[] text = requireNonNull(texts[place]);
        JsonNode node = nodes[place];
        return node != null ? node : new Leaf(text, nameLength + 3, text.length);
    }

    private int find(Slice name) {
        if (index.length == 0) {
            for (int place = 0; place < used; place++) {
                if (isNamed(place, name)) {
                    return place;
                }
            }
            return -1;
        }
        int mask = index.length - 1;
        int probe = Hashing.HASHER.hash(name) & mask;
        while (index[probe] != 0 && !isNamed(index[probe] - 1, name)) {
            probe = (probe + 1) & mask;
        }
        return index[probe] - 1;
    }

    /** A name never ends inside an escape, so a quote that follows its bytes is the closing one. */
    private boolean isNamed(int place, Slice name) {
        byte[] text = texts[place];
        return text != null
                && text.length > name.length() + 1
                && text[name.length() + 1] == '"'
                && name.matches(text, 1, name.length());
    }

    private void enter(int place, Slice name) {
        int mask = index.length - 1;
        int probe = Hashing.HASHER.hash(name) & mask;
        while (index[probe] != 0) {
            probe = (probe + 1) & mask;
        }
        index[probe] = place + 1;
    }

    /** Closes the holes, and leaves room for half as many members again. */
    private void repack() {
        int kept = 0;
        for (int place = 0; place < used; place++) {
            if (texts[place] != null) {
                texts[kept] = texts[place];
                nodes[kept++] = nodes[place];
            }
        }
        Arrays.fill(texts, kept, used, null);
        Arrays.fill(nodes, kept, used, null);
        used = kept;
        int capacity = Math.max(MIN_CAPACITY, kept + kept / 2);
        texts = Arrays.copyOf(texts, capacity);
        nodes = Arrays.copyOf(nodes, capacity);
        index = capacity <= MAX_UNINDEXED ? NO_INDEX : new int[Integer.highestOneBit(capacity + capacity / 3) * 2];
        for (int place = 0; place < used && index.length > 0; place++) {
            enter(place, nameAt(place));
        }
    }
}

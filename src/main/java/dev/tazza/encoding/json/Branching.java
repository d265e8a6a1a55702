package dev.tazza.encoding.json;

import dev.tazza.bytes.Slice;
import org.jspecify.annotations.Nullable;

/**
 * Cuts canonical text into branches, in one pass. A container is taken for a leaf until it has run past the size of one.
 * Only then does it become a branch, and only the few children before that point are read a second time.
 *
 * <p>A branch keeps one member of each name, the last value in the first place, so this also removes repeated names.
 */
final class Branching {
    private final byte[] text;
    private final int maxLeafBytes;
    private int at;

    private Branching(byte[] text, int maxLeafBytes) {
        this.text = text;
        this.maxLeafBytes = maxLeafBytes;
    }

    /** Takes text from the start of its array. Unless {@code namesMayRepeat}, none does within the size of a leaf. */
    static JsonNode of(Slice text, boolean namesMayRepeat) {
        Leaf whole = Leaf.over(text);
        if ((text.length() <= JsonNode.MAX_LEAF_BYTES && !namesMayRepeat)
                || !whole.type().isContainer()) {
            return whole;
        }
        return new Branching(text.array(), namesMayRepeat ? 0 : JsonNode.MAX_LEAF_BYTES).value();
    }

    private JsonNode value() {
        int start = at;
        if (text[at] != '[' && text[at] != '{') {
            at = Leaf.endOfChild(text, at);
            return new Leaf(text, start, at);
        }
        boolean isObject = text[start] == '{';
        if (text[start + 1] == (isObject ? '}' : ']')) {
            at += 2;
            return new Leaf(text, start, at);
        }
        Collector collector = null;
        do {
            int childStart = ++at;
            Slice name = isObject ? name() : null;
            JsonNode child = value();
            if (collector == null && at + 1 - start > maxLeafBytes) {
                collector = new Collector();
                collectAgain(start + 1, childStart, isObject, collector);
            }
            if (collector != null) {
                collector.add(name, child);
            }
        } while (text[at] == ',');
        at++;
        return collector == null ? new Leaf(text, start, at) : collector.build(isObject);
    }

    private void collectAgain(int from, int to, boolean isObject, Collector collector) {
        int resumeAt = at;
        for (at = from; at < to; at++) {
            Slice name = isObject ? name() : null;
            int start = at;
            at = Leaf.endOfChild(text, start);
            collector.add(name, new Leaf(text, start, at));
        }
        at = resumeAt;
    }

    private Slice name() {
        int start = at;
        at = Leaf.endOfString(text, start) + 1;
        return new Slice().set(text, start + 1, at - start - 3);
    }

    private static final class Collector {
        private final ObjectBranch object = new ObjectBranch();
        private final ArrayBranch.Builder array = new ArrayBranch.Builder();

        void add(@Nullable Slice name, JsonNode child) {
            if (name != null) {
                object.update(name, earlier -> child);
            } else {
                array.add(child);
            }
        }

        JsonNode build(boolean isObject) {
            return (isObject ? object : array.build()).settle();
        }
    }
}

package dev.tazza.encoding.stream;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Fills an empty stream from the nodes of a file, which are not trusted.
 *
 * <p>Nodes are normally taken over as they are. But after XSETID has turned time back, Redis goes on adding to a node
 * whose base is above the new IDs, and may put later nodes before it. A search would miss such <i>strays</i>, so a
 * stream that has any is rebuilt with all its entries in order.
 */
public final class NodeLoader {
    /** Spelling out the names that a node's entries share may make them this many times larger, and no more. */
    private static final int MAX_GROWTH = 128;

    private static final int NODE_BYTES = 4096;
    private static final int NODE_ENTRIES = 100;

    private record Words(List<Slice> words) implements EntryWords {
        static Words at(StreamCursor cursor) {
            List<Slice> words = new ArrayList<>();
            for (int i = 0; i < cursor.pairCount(); i++) {
                words.add(cursor.nextName().copy());
                words.add(cursor.nextValue().copy());
            }
            return new Words(words);
        }

        @Override
        public int count() {
            return words.size();
        }

        @Override
        public Slice get(int index) {
            return words.get(index);
        }
    }

    private final StreamLog stream;
    private final NavigableMap<StreamId, Words> strays = new TreeMap<>();
    private long allowanceBytes;

    public NodeLoader(StreamLog stream) {
        this.stream = stream;
    }

    /** Takes over the bytes. Returns false, after which the stream must be dropped, if they are no sound node. */
    public boolean add(StreamId base, Sds bytes) {
        if (!NodeCheck.isSound(bytes)) {
            return false;
        }
        StreamNode node = new StreamNode(base, bytes.array(), bytes.length());
        if (node.live() == 0) {
            return true;
        }
        allowanceBytes += (long) MAX_GROWTH * node.length();
        StreamId last = stream.lastId();
        boolean inOrder = base.isAfter(last) || stream.length() == 0;
        for (StreamCursor cursor = entriesOf(node); inOrder && cursor.next(); last = cursor.id()) {
            inOrder = cursor.id().isAfter(last) && !base.isAfter(cursor.id());
        }
        if (inOrder && !last.isAfter(node.lastId())) {
            stream.appendNode(node, last);
            return true;
        }
        for (StreamCursor cursor = entriesOf(node); cursor.next(); ) {
            Words words = Words.at(cursor);
            if (!allows(words) || strays.put(cursor.id(), words) != null) {
                return false;
            }
        }
        return true;
    }

    /** Returns false, after which the stream must be dropped, if two entries have one ID. */
    public boolean finish() {
        if (strays.isEmpty()) {
            return true;
        }
        StreamCursor orderly = stream.copy().entries();
        stream.trim(new Trim(0, StreamId.MIN, false, Trim.UNBOUNDED, ReferencePolicy.KEEPREF));
        stream.setCounters(StreamId.MIN, 0, StreamId.MIN);
        while (orderly.next()) {
            Words words = Words.at(orderly);
            if (!appendStraysUpTo(orderly.id()) || !allows(words) || !append(orderly.id(), words)) {
                return false;
            }
        }
        return appendStraysUpTo(StreamId.MAX);
    }

    private boolean appendStraysUpTo(StreamId id) {
        while (!strays.isEmpty() && !strays.firstKey().isAfter(id)) {
            if (!append(
                    strays.firstKey(), requireNonNull(strays.pollFirstEntry()).getValue())) {
                return false;
            }
        }
        return true;
    }

    private boolean append(StreamId id, Words words) {
        if (!id.isAfter(stream.lastId())) {
            return false;
        }
        stream.append(id, words, NODE_BYTES, NODE_ENTRIES);
        return true;
    }

    private boolean allows(Words words) {
        allowanceBytes -= words.bytes();
        return allowanceBytes >= 0;
    }

    private static StreamCursor entriesOf(StreamNode node) {
        RadixTree<StreamNode> alone = new RadixTree<>(new Footprint(null));
        alone.add(node);
        return new StreamCursor(alone, StreamId.MIN, StreamId.MAX, false);
    }
}

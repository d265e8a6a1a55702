package dev.tazza.encoding.stream;

import static java.util.Objects.requireNonNull;

import dev.tazza.encoding.arena.Arena;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the full nodes of a large stream side by side in pages, which the collector never copies.
 *
 * <pre>
 * oldest                                                           open
 * | trimmed ...   | node | node |    | node | hole | node | node |    | node | node |   free ... |
 * </pre>
 *
 * <p>A stream grows at one end and is trimmed at the other, so no hole is ever filled: a page goes with its last node.
 * Only deleting from the middle could leave many pages nearly empty. There, the nodes of a page that is under half full
 * get arrays of their own again.
 */
final class NodePages {
    /** From this size on, the unused parts of the first and the last page are a small share of a stream. */
    static final long FROM_STREAM_BYTES = 16 << 20;

    /** A stream that has shrunk to this size does without pages again. */
    static final long UNTIL_STREAM_BYTES = FROM_STREAM_BYTES / 4;

    /** Bounds what is left over at the end of a page. */
    private static final int MAX_NODE_BYTES = Arena.PAGE_BYTES / 32;

    static final class Page {
        private final byte[] bytes = new byte[Arena.PAGE_BYTES];

        /** All that it has ever held. */
        private final List<StreamNode> nodes = new ArrayList<>();

        private int usedBytes;
        private int liveBytes;
    }

    private final Footprint footprint;
    private @Nullable Page open;
    private int pageCount;

    /** The pages are counted in {@code footprint}, and so is what a node gains or loses by moving. */
    NodePages(Footprint footprint) {
        this.footprint = footprint;
    }

    static boolean takes(StreamNode node) {
        return node.length() <= MAX_NODE_BYTES && node.keepsItsSize();
    }

    /** Moves a node in. Returns its former array, if that is worth reusing. */
    byte @Nullable [] add(StreamNode node) {
        Page former = open;
        Page page = former == null || former.usedBytes + node.length() > Arena.PAGE_BYTES ? new Page() : former;
        page.nodes.add(node);
        if (page != former) {
            open = page;
            count(1);
            if (former != null) {
                reclaim(former);
            }
        }
        long before = node.memoryBytes();
        byte[] spare = node.moveTo(page.bytes, page.usedBytes);
        node.page = page;
        page.usedBytes += node.length();
        page.liveBytes += node.length();
        footprint.add(node.memoryBytes() - before);
        return spare;
    }

    /** Gives a node that is in a page an array of its own. */
    void takeOut(StreamNode node) {
        long before = node.memoryBytes();
        node.moveTo(new byte[node.length()], 0);
        leave(node);
        footprint.add(node.memoryBytes() - before);
    }

    /** Forgets a node that is in a page and has left the stream. */
    void remove(StreamNode node, boolean wasFirst) {
        Page page = requireNonNull(node.page);
        leave(node);
        if (!wasFirst && page != open) {
            reclaim(page);
        }
    }

    /** Takes out all of the stream's {@code nodes}. */
    void dissolve(Iterable<StreamNode> nodes) {
        if (pageCount > 0) {
            takeOutAll(nodes, null);
        }
    }

    private void reclaim(Page page) {
        if (page.liveBytes < Arena.PAGE_BYTES / 2) {
            takeOutAll(page.nodes, page);
        }
    }

    /** Those in one page, or in any. It ends changes that have been made, and so never fails. */
    private void takeOutAll(Iterable<StreamNode> nodes, @Nullable Page page) {
        try {
            for (StreamNode node : nodes) {
                if (node.page != null && (page == null || node.page == page)) {
                    takeOut(node);
                }
            }
        } catch (OutOfMemoryError e) {
            // The others stay where they are.
        }
    }

    private void leave(StreamNode node) {
        Page page = requireNonNull(node.page);
        node.page = null;
        page.liveBytes -= node.length();
        if (page.liveBytes == 0) {
            count(-1);
            open = page == open ? null : open;
        }
    }

    private void count(int addedPages) {
        pageCount += addedPages;
        footprint.add((long) addedPages * Arena.PAGE_BYTES);
    }
}

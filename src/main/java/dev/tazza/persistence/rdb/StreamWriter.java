package dev.tazza.persistence.rdb;

import dev.tazza.encoding.stream.ConsumerGroup;
import dev.tazza.encoding.stream.GroupConsumer;
import dev.tazza.encoding.stream.PendingEntry;
import dev.tazza.encoding.stream.RadixTree;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;
import dev.tazza.encoding.stream.StreamNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Writes a stream as {@link StreamCodec} lays it out. Its lists nest three deep and any of them may be huge, so what
 * is left to write is a stack of small parts, and the writing can stop after any one.
 */
final class StreamWriter implements ValueCodec.Remainder {
    private interface Part extends Consumer<RdbOutput> {}

    private final Deque<Part> parts = new ArrayDeque<>();

    StreamWriter(StreamLog log) {
        next(
                list(log.nodes(), StreamWriter::writeNode),
                out -> writeCounters(log, out),
                list(log.groups(), this::writeGroup));
    }

    @Override
    public boolean writeMore(RdbOutput out) {
        do {
            parts.pop().accept(out);
        } while (!parts.isEmpty() && !out.isFull());
        return !parts.isEmpty();
    }

    /** Puts these, in their order, before all that is left. */
    private void next(Part... first) {
        for (int i = first.length - 1; i >= 0; i--) {
            parts.push(first[i]);
        }
    }

    private <V extends RadixTree.Item> Part list(RadixTree<V> items, BiConsumer<V, RdbOutput> writer) {
        return out -> {
            out.writeLength(items.size());
            goOn(items.iterator(), writer);
        };
    }

    private <V> void goOn(Iterator<V> items, BiConsumer<V, RdbOutput> writer) {
        if (items.hasNext()) {
            V item = items.next();
            parts.push(out -> {
                goOn(items, writer);
                writer.accept(item, out);
            });
        }
    }

    private static void writeNode(StreamNode node, RdbOutput out) {
        out.writeString(node.key().toBytes());
        out.writeString(node.bytes());
    }

    private static void writeCounters(StreamLog log, RdbOutput out) {
        out.writeLength(log.length());
        writeId(log.lastId(), out);
        writeId(log.firstId(), out);
        writeId(log.maxDeletedId(), out);
        out.writeLength(log.entriesAdded());
    }

    private void writeGroup(ConsumerGroup group, RdbOutput out) {
        out.writeString(group.name());
        writeId(group.lastDelivered(), out);
        out.writeLength(group.entriesRead());
        next(list(group.pending(), StreamWriter::writeDelivery), list(group.consumers(), this::writeConsumer));
    }

    private void writeConsumer(GroupConsumer consumer, RdbOutput out) {
        out.writeString(consumer.name());
        out.writeLong(consumer.seenAtMillis());
        next(list(consumer.pending(), StreamWriter::writeRawId));
    }

    private static void writeDelivery(PendingEntry entry, RdbOutput out) {
        writeRawId(entry, out);
        out.writeLong(entry.deliveredAtMillis());
        out.writeLength(entry.deliveries());
    }

    private static void writeRawId(PendingEntry entry, RdbOutput out) {
        out.writeBigEndianLong(entry.key().millis());
        out.writeBigEndianLong(entry.key().sequence());
    }

    private static void writeId(StreamId id, RdbOutput out) {
        out.writeLength(id.millis());
        out.writeLength(id.sequence());
    }
}

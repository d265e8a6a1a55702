package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.stream.ConsumerGroup;
import dev.tazza.encoding.stream.Deduplication;
import dev.tazza.encoding.stream.GroupConsumer;
import dev.tazza.encoding.stream.PendingEntry;
import dev.tazza.encoding.stream.RadixTree;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;
import dev.tazza.encoding.stream.StreamNode;
import java.util.ArrayDeque;
import java.util.Collection;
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
    private final RdbType type;

    StreamWriter(StreamLog log, RdbType type) {
        this.type = type;
        if (type != RdbType.STREAM_LISTPACKS_2) {
            next(out -> writeDeduplication(log.deduplicationOrDefault(), out));
        }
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
        return list(items.size(), items, writer);
    }

    private <V> Part list(int count, Iterable<V> items, BiConsumer<V, RdbOutput> writer) {
        return out -> {
            out.writeLength(count);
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
        if (type == RdbType.STREAM_LISTPACKS_5) {
            next(list(group.nackedCount(), group.nackedEntries(), StreamWriter::writeRawId));
        }
        next(list(group.pending(), StreamWriter::writeDelivery), list(group.consumers(), this::writeConsumer));
    }

    private void writeConsumer(GroupConsumer consumer, RdbOutput out) {
        out.writeString(consumer.name());
        out.writeLong(consumer.seenAtMillis());
        if (type != RdbType.STREAM_LISTPACKS_2) {
            out.writeLong(consumer.activeAtMillis());
        }
        next(list(consumer.pending(), StreamWriter::writeRawId));
    }

    private void writeDeduplication(Deduplication deduplication, RdbOutput out) {
        out.writeLength(deduplication.durationSeconds());
        out.writeLength(deduplication.maxSize());
        Collection<Slice> producers = deduplication.producers();
        next(
                list(
                        producers.size(),
                        producers,
                        (name, rest) -> writeProducer(name, deduplication.receiptsOf(name), rest)),
                rest -> {
                    rest.writeLength(deduplication.added());
                    rest.writeLength(deduplication.duplicates());
                });
    }

    private void writeProducer(Slice name, Collection<Deduplication.Receipt> receipts, RdbOutput out) {
        out.writeString(name);
        next(list(receipts.size(), receipts, StreamWriter::writeReceipt));
    }

    private static void writeReceipt(Deduplication.Receipt receipt, RdbOutput out) {
        out.writeString(receipt.iid());
        writeId(receipt.entry(), out);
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

package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.stream.ConsumerGroup;
import dev.tazza.encoding.stream.Deduplication;
import dev.tazza.encoding.stream.GroupConsumer;
import dev.tazza.encoding.stream.NodeLoader;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;
import dev.tazza.value.StreamValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Streams. An ID is two lengths, or sixteen raw bytes where marked. Each list begins with its count.
 *
 * <pre>
 * stream:    nodes, length, last ID, (2) first ID, (2) highest deleted ID, (2) entries added, groups,
 *            (4) duration and size of idempotence, (4) producers, (4) IIDs added, (4) duplicates
 * node:      raw base ID as a string, listpack as a string
 * group:     name, last delivered ID, (2) entries read, pending entries, consumers, (5) raw IDs of nacked entries
 * pending:   raw ID, delivery time, deliveries
 * consumer:  name, seen time, (3) active time, raw IDs of its pending entries
 * producer:  name, receipts
 * receipt:   IID, ID of its entry
 * </pre>
 *
 * <p>A number gives the version of the layout that added a field. The oldest that holds a stream is written,
 * but never the third, so that Redis 7.0 can read it. With the second, active times are extras: one for each consumer,
 * in the order of the file.
 */
final class StreamCodec implements ValueCodec<StreamValue> {
    private record Delivery(long atMillis, long times) {}

    @Override
    public void read(RdbType type, RdbInput in, StreamValue stream) {
        StreamLog log = stream.log();
        readNodes(in, log);
        readCounters(type, in, log);
        for (long left = in.readCount(); left > 0; left--) {
            readGroup(type, in, log);
        }
        if (type.code >= RdbType.STREAM_LISTPACKS_4.code) {
            readDeduplication(in, log);
        }
    }

    @Override
    public RdbType typeOf(StreamValue stream) {
        int version = stream.log().rdbVersion();
        if (version == RdbType.STREAM_LISTPACKS_5.sinceVersion) {
            return RdbType.STREAM_LISTPACKS_5;
        }
        return version == 0 ? RdbType.STREAM_LISTPACKS_2 : RdbType.STREAM_LISTPACKS_4;
    }

    @Override
    public @Nullable Remainder write(StreamValue stream, RdbOutput out) {
        return new StreamWriter(stream.log(), typeOf(stream)).begin(out);
    }

    @Override
    public void writeExtras(StreamValue stream, RdbOutput out) {
        List<GroupConsumer> consumers = typeOf(stream) == RdbType.STREAM_LISTPACKS_2 ? consumersOf(stream) : List.of();
        if (consumers.stream().anyMatch(consumer -> consumer.activeAtMillis() != consumer.seenAtMillis())) {
            out.writeLength(consumers.size());
            consumers.forEach(consumer -> out.writeLong(consumer.activeAtMillis()));
        }
    }

    @Override
    public void readExtras(RdbInput in, StreamValue stream) {
        List<GroupConsumer> consumers = consumersOf(stream);
        if (in.readLength() != consumers.size()) {
            throw in.corrupt("Active times that do not match a stream's consumers");
        }
        consumers.forEach(consumer -> consumer.activeAt(in.readLong()));
    }

    private static List<GroupConsumer> consumersOf(StreamValue stream) {
        List<GroupConsumer> consumers = new ArrayList<>();
        stream.log().groups().forEach(group -> group.consumers().forEach(consumers::add));
        return consumers;
    }

    private static void readNodes(RdbInput in, StreamLog log) {
        NodeLoader nodes = new NodeLoader(log);
        for (long left = in.readCount(); left > 0; left--) {
            Slice base = in.readString();
            if (base.length() != StreamId.BYTES) {
                throw in.corrupt("A stream node whose key is no ID");
            }
            if (!nodes.add(StreamId.fromBytes(base), new Sds(in.readBytes()))) {
                throw in.corrupt("A damaged stream node");
            }
        }
        if (!nodes.finish()) {
            throw in.corrupt("A stream whose nodes cannot be put in order");
        }
    }

    private static void readCounters(RdbType type, RdbInput in, StreamLog log) {
        if (in.readLength() != log.length()) {
            throw in.corrupt("A stream whose length is not that of its nodes");
        }
        StreamId last = readId(in);
        if (log.lastId().isAfter(last)) {
            throw in.corrupt("A stream with entries after its last ID");
        }
        if (type == RdbType.STREAM_LISTPACKS) {
            log.setCounters(last, log.length(), StreamId.MIN);
            return;
        }
        // The nodes have already told the first ID.
        readId(in);
        StreamId maxDeleted = readId(in);
        long added = in.readLength();
        if (Long.compareUnsigned(added, log.length()) < 0) {
            throw in.corrupt("A stream with more entries than were ever added");
        }
        log.setCounters(last, added, maxDeleted);
    }

    private static void readDeduplication(RdbInput in, StreamLog log) {
        log.configureDeduplication(
                readLimit(in, Deduplication.LONGEST_DURATION_SECONDS), readLimit(in, Deduplication.LARGEST_MAX_SIZE));
        for (long producers = in.readCount(); producers > 0; producers--) {
            Slice producer = Slice.of(in.readBytes());
            for (long receipts = in.readCount(); receipts > 0; receipts--) {
                log.deduplication().remember(producer, Slice.of(in.readBytes()), readId(in));
            }
        }
        long added = in.readLength();
        long duplicates = in.readLength();
        if (added != 0 || duplicates != 0 || log.hasDeduplication()) {
            log.deduplication().setCounters(added, duplicates);
        }
    }

    private static int readLimit(RdbInput in, int most) {
        long limit = in.readLength();
        if (limit < 1 || limit > most) {
            throw in.corrupt("A limit on a stream's idempotent IDs that is out of range");
        }
        return (int) limit;
    }

    private static void readGroup(RdbType type, RdbInput in, StreamLog log) {
        Slice name = Slice.of(in.readBytes());
        StreamId lastDelivered = readId(in);
        long entriesRead = type == RdbType.STREAM_LISTPACKS ? log.entriesAddedUpTo(lastDelivered) : in.readLength();
        ConsumerGroup group = log.addGroup(name, lastDelivered, entriesRead);
        if (group == null) {
            throw in.corrupt("Two consumer groups of one name");
        }
        Map<StreamId, Delivery> unowned = new HashMap<>();
        for (long left = in.readCount(); left > 0; left--) {
            if (unowned.put(readRawId(in), new Delivery(in.readLong(), in.readLength())) != null) {
                throw in.corrupt("An entry that is pending twice");
            }
        }
        for (long left = in.readCount(); left > 0; left--) {
            readConsumer(type, in, group, unowned);
        }
        for (long left = type == RdbType.STREAM_LISTPACKS_5 ? in.readCount() : 0; left > 0; left--) {
            StreamId id = readRawId(in);
            group.nack(id, takeDelivery(in, unowned, id).times());
        }
        if (!unowned.isEmpty()) {
            throw in.corrupt("A pending entry without a consumer");
        }
    }

    private static void readConsumer(RdbType type, RdbInput in, ConsumerGroup group, Map<StreamId, Delivery> unowned) {
        Slice name = Slice.of(in.readBytes());
        if (group.consumer(name) != null) {
            throw in.corrupt("Two consumers of one name");
        }
        GroupConsumer consumer = group.addConsumer(name, in.readLong());
        consumer.activeAt(type.code >= RdbType.STREAM_LISTPACKS_3.code ? in.readLong() : consumer.seenAtMillis());
        for (long left = in.readCount(); left > 0; left--) {
            StreamId id = readRawId(in);
            Delivery delivery = takeDelivery(in, unowned, id);
            group.deliver(id, consumer, delivery.atMillis(), delivery.times());
        }
    }

    private static Delivery takeDelivery(RdbInput in, Map<StreamId, Delivery> unowned, StreamId id) {
        Delivery delivery = unowned.remove(id);
        if (delivery == null) {
            throw in.corrupt("An owned or nacked entry that is not pending, or is another's");
        }
        return delivery;
    }

    private static StreamId readId(RdbInput in) {
        return new StreamId(in.readLength(), in.readLength());
    }

    private static StreamId readRawId(RdbInput in) {
        return new StreamId(in.readBigEndianLong(), in.readBigEndianLong());
    }
}

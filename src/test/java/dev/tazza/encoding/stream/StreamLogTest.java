package dev.tazza.encoding.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.arena.Arena;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamLogTest {
    private record Words(List<String> texts) implements EntryWords {
        @Override
        public int count() {
            return texts.size();
        }

        @Override
        public Slice get(int index) {
            return Slice.of(texts.get(index));
        }
    }

    private final NavigableMap<StreamId, List<String>> model = new TreeMap<>();
    private StreamLog log = new StreamLog();

    @Test
    void laysOutANodeAsDocumented() {
        addExample();
        Listpack pack = Listpack.copyOf(log.nodes().first().bytes());
        StringJoiner elements = new StringJoiner(" ");
        for (int at = pack.first(); at != Listpack.NONE; at = pack.next(at)) {
            elements.add(pack.get(at, new Slice()).toString());
        }
        assertEquals("3 0 1 t 0 2 0 0 20 4 2 2 1 21 4 0 2 2 1 h 60 6", elements.toString());
    }

    @ParameterizedTest
    @CsvSource({"1, 4096, 100", "2, 0, 1", "3, 0, 3", "4, 200, 0", "5, 0, 0"})
    void agreesWithASortedMap(long seed, int nodeBytes, int nodeEntries) {
        Random random = new Random(seed);
        log.setCounters(new StreamId(Long.MAX_VALUE - 2000, 0), 0, StreamId.MIN);
        for (int step = 0; step < 8000; step++) {
            int choice = random.nextInt(200);
            if (choice < 130) {
                StreamId last = log.lastId();
                StreamId id = random.nextBoolean()
                        ? last.next()
                        : new StreamId(last.millis() + 1 + random.nextInt(3), random.nextLong());
                model.put(id, randomWords(random));
                log.append(id, new Words(model.get(id)), nodeBytes, nodeEntries);
            } else if (choice < 165) {
                StreamId id = randomId(random);
                assertEquals(model.remove(id) != null, log.delete(id));
            } else if (choice < 167) {
                trim(random);
            } else if (choice < 169) {
                log.setCounters(
                        model.isEmpty() ? new StreamId(log.lastId().millis() - 9, 0) : model.lastKey(),
                        model.size(),
                        StreamId.MIN);
            } else if (choice < 171) {
                log = random.nextBoolean() ? log.copy() : reloaded();
            } else {
                checkRange(randomId(random), randomId(random));
            }
            assertEquals(model.size(), log.length());
            assertEquals(model.isEmpty() ? StreamId.MIN : model.firstKey(), log.firstId());
        }
        checkRange(StreamId.MIN, StreamId.MAX);
        log.trim(new Trim(Trim.UNBOUNDED, StreamId.MAX, false, Trim.UNBOUNDED, ReferencePolicy.KEEPREF));
        assertEquals(new StreamLog().memoryBytes(), log.memoryBytes());
    }

    @ParameterizedTest
    @CsvSource({"1, 4096, 100", "2, 20000, 0", "3, 0, 150"})
    void aLargeStreamKeepsItsEntriesAndLittleElse(long seed, int nodeBytes, int nodeEntries) {
        Random random = new Random(seed);
        for (int round = 0; round < 3; round++) {
            while (log.memoryBytes() < NodePages.FROM_STREAM_BYTES * 3 / 2) {
                StreamId id = new StreamId(log.lastId().millis() + 1, 0);
                model.put(id, List.of("a", id + "v".repeat(random.nextInt(400))));
                log.append(id, new Words(model.get(id)), nodeBytes, nodeEntries);
            }
            assertEquals(
                    nodeEntries <= Byte.MAX_VALUE, log.nodes().lower(log.nodes().last().base).page != null);
            deleteNodes(random, round == 1 ? 97 : 30);
            // The new last node has been in a page.
            deleteEntriesOf(log.nodes().last());
            checkRange(StreamId.MIN, StreamId.MAX);
            assertTrue(log.memoryBytes() < 2 * log.copy().memoryBytes() + 2L * Arena.PAGE_BYTES);
            log = round == 0 ? reloaded() : log;
        }
        log.trim(new Trim(10, StreamId.MIN, false, Trim.UNBOUNDED, ReferencePolicy.KEEPREF));
        assertTrue(log.memoryBytes() < Arena.PAGE_BYTES / 8);
        log.trim(new Trim(Trim.UNBOUNDED, StreamId.MAX, false, Trim.UNBOUNDED, ReferencePolicy.KEEPREF));
        assertEquals(new StreamLog().memoryBytes(), log.memoryBytes());
    }

    @Test
    void givesBackTheMemoryOfGroups() {
        long empty = log.memoryBytes();
        ConsumerGroup group = log.addGroup(Slice.of("g"), StreamId.MIN, 0);
        long bare = log.memoryBytes();
        List<GroupConsumer> consumers =
                List.of(group.addConsumer(Slice.of("a"), 0), group.addConsumer(Slice.of("b"), 0));
        Random random = new Random(1);
        for (int i = 0; i < 5000; i++) {
            group.deliver(new StreamId(random.nextInt(3000), 0), consumers.get(random.nextInt(2)), 0, 1);
        }
        assertEquals(
                group.pending().size(),
                consumers.get(0).pending().size() + consumers.get(1).pending().size());
        assertTrue(log.memoryBytes()
                > bare + (long) PendingEntry.OWN_BYTES * group.pending().size());
        consumers.forEach(group::removeConsumer);
        assertEquals(bare, log.memoryBytes());
        log.removeGroup(group);
        assertEquals(empty, log.memoryBytes());
    }

    @Test
    void aDamagedNodeIsRefusedOrStillWorks() {
        addExample();
        log.delete(new StreamId(7, 1));
        byte[] sound = log.nodes().first().bytes().toBytes();
        Random random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 30_000; round++) {
            byte[] damaged = sound.clone();
            for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
                damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(random.nextBoolean() ? 8 : 256);
            }
            log = new StreamLog();
            NodeLoader loader = new NodeLoader(log);
            if (!loader.add(new StreamId(5, 0), new Sds(damaged)) || !loader.finish()) {
                refused++;
                continue;
            }
            model.clear();
            read(log.entries()).forEach(entry -> model.put(entry.getKey(), entry.getValue()));
            checkRange(StreamId.MIN, StreamId.MAX);
            model.keySet().forEach(id -> assertTrue(log.delete(id)));
            assertEquals(0, log.length());
        }
        assertTrue(refused > 0 && refused < 30_000);
    }

    private void addExample() {
        log.append(new StreamId(5, 0), new Words(List.of("t", "20")), 0, 0);
        log.append(new StreamId(7, 1), new Words(List.of("t", "21")), 0, 0);
        log.append(new StreamId(7, 2), new Words(List.of("h", "60")), 0, 0);
    }

    /** Deletes {@code percent} of the nodes, and the first entry of each other one. */
    private void deleteNodes(Random random, int percent) {
        for (StreamNode node : log.nodes()) {
            if (random.nextInt(100) < percent) {
                deleteEntriesOf(node);
            } else {
                assertEquals(model.remove(node.base) != null, log.delete(node.base));
            }
        }
    }

    private void deleteEntriesOf(StreamNode node) {
        Map<StreamId, List<String>> entries = model.subMap(node.base, true, node.lastId(), true);
        entries.keySet().forEach(id -> assertTrue(log.delete(id)));
        entries.clear();
    }

    private void trim(Random random) {
        boolean byId = random.nextBoolean();
        StreamId minId = byId ? randomId(random) : StreamId.MIN;
        long maxLength = byId ? Trim.UNBOUNDED : random.nextInt(model.size() + 2);
        long due = byId ? model.headMap(minId).size() : Math.max(0, model.size() - maxLength);
        boolean wholeNodes = random.nextBoolean();
        long limit = wholeNodes ? 1 + random.nextInt(200) : Trim.UNBOUNDED;
        long dropped = log.trim(new Trim(maxLength, minId, wholeNodes, limit, ReferencePolicy.KEEPREF))
                .count();
        assertTrue(wholeNodes ? dropped <= Math.min(due, limit) : dropped == due);
        LongStream.range(0, dropped).forEach(i -> model.pollFirstEntry());
    }

    private StreamLog reloaded() {
        StreamLog loaded = new StreamLog();
        NodeLoader loader = new NodeLoader(loaded);
        log.nodes()
                .forEach(node ->
                        assertTrue(loader.add(node.key(), new Sds(node.bytes().toBytes()))));
        assertTrue(loader.finish());
        loaded.setCounters(log.lastId(), log.entriesAdded(), log.maxDeletedId());
        return loaded;
    }

    private void checkRange(StreamId low, StreamId high) {
        NavigableMap<StreamId, List<String>> expected =
                low.isAfter(high) ? new TreeMap<>() : model.subMap(low, true, high, true);
        assertEquals(List.copyOf(expected.entrySet()), read(log.range(low, high, false)));
        assertEquals(List.copyOf(expected.descendingMap().entrySet()), read(log.range(low, high, true)));
        assertEquals(model.higherKey(low) != null, log.hasEntryAfter(low));
    }

    private StreamId randomId(Random random) {
        StreamId near = new StreamId(log.lastId().millis() + 2 - random.nextInt(model.size() + 5), 0);
        return random.nextInt(4) > 0 && model.ceilingKey(near) != null ? model.ceilingKey(near) : near;
    }

    private static List<String> randomWords(Random random) {
        String value = random.nextBoolean()
                ? Long.toString(random.nextLong() >> random.nextInt(64))
                : "v".repeat(random.nextInt(140));
        return switch (random.nextInt(6)) {
            case 0 -> List.of("7", value);
            case 1 -> List.of("a", value, "c", "");
            default -> List.of("a", value, "b", "1");
        };
    }

    private static List<Map.Entry<StreamId, List<String>>> read(StreamCursor cursor) {
        List<Map.Entry<StreamId, List<String>>> entries = new ArrayList<>();
        while (cursor.next()) {
            List<String> words = new ArrayList<>();
            for (int i = 0; i < cursor.pairCount(); i++) {
                words.add(cursor.nextName().toString());
                words.add(cursor.nextValue().toString());
            }
            entries.add(Map.entry(cursor.id(), words));
        }
        return entries;
    }
}

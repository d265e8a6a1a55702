package dev.tazza.keyspace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.encoding.ChunkedBytes;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.dict.DictSketch;
import dev.tazza.encoding.set.MemberTable;
import dev.tazza.encoding.zset.RunSketch;
import dev.tazza.encoding.zset.SkipList;
import dev.tazza.value.HashValue;
import dev.tazza.value.SetValue;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.StringValue;
import dev.tazza.value.ValueType;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The descriptions of records and encodings, against the bytes that they describe. */
class KeyInspectorTest {
    private final Random random = new Random(22);
    private final Keyspace keyspace = new Keyspace(new Settings(), random, new SipHash(1, 2));
    private final Database db = keyspace.database(0);
    private final KeyInspector inspector = new KeyInspector(keyspace, db);

    @Test
    void anExpiredKeyIsPassedOverAndLeftAlone() {
        StringValue value = db.putString(Slice.of("k"), Slice.of("vv"));
        db.expireAt(value, 1000);
        db.loaded(value);
        keyspace.releaseValues();
        assertTrue(inspector.moveTo(Slice.of("k")));
        assertEquals(
                List.of("flags", "access", "shape", "key", "expiry", "value", "slack"),
                inspector.describeRecord().stream().map(Part::name).toList());
        assertTiles(inspector.describeRecord(), inspector.cell());

        keyspace.advanceTo(1001);
        assertFalse(inspector.moveTo(Slice.of("k")));
        assertEquals(1, db.size());
        assertEquals(0, keyspace.stats().hits + keyspace.stats().misses);
    }

    @Test
    void thePartsOfEachFlatEncodingCoverItsBytesExactly() {
        Set<String> encodings = new TreeSet<>();
        for (int round = 0; round < 60; round++) {
            HashValue hash = ValueType.HASH.create(keyspace.context());
            SetValue set = ValueType.SET.create(keyspace.context());
            SortedSetValue sorted = ValueType.SORTED_SET.create(keyspace.context());
            for (int step = 0; step < 100; step++) {
                int number = random.nextInt(80);
                Slice name = round % 3 == 0
                        ? Slice.of(1L << (number / 2))
                        : Slice.of("n".repeat(1 + number * (round % 3) * (round % 3) / 2));
                if (step % 5 == 4) {
                    hash.remove(name);
                    set.remove(name);
                    sorted.remove(name);
                } else {
                    hash.put(name, Slice.of(random.nextInt()), round % 2 == 0 ? Long.MAX_VALUE : 5000 + step);
                    set.add(name);
                    sorted.put(name, random.nextInt(100) / 4.0);
                }
                assertTiles(hash.describe(0, 100), hash.slot().view(new Slice()));
                assertTiles(set.describe(0, 100), set.slot().view(new Slice()));
                assertTiles(sorted.describe(0, 100), sorted.slot().view(new Slice()));
                Stream.of(hash, set, sorted).forEach(value -> encodings.add(value.encodingName()));
            }
        }
        assertEquals(Set.of("hashtable", "intset", "listpack", "listpackex", "skiplist"), encodings);
    }

    @Test
    void aDictShowsOnlyLiveKeysThroughEveryRehash() {
        MemberTable table = new MemberTable(keyspace.context().hasher());
        Set<String> model = new HashSet<>();
        int rehashing = 0;
        for (int step = 0; step < 15_000; step++) {
            String member = "m" + random.nextInt(15_000);
            assertTrue(
                    model.remove(member)
                            ? table.remove(Slice.of(member))
                            : model.add(member) && table.add(Slice.of(member)));
            if (!table.index().isResizing() && step % 500 != 0) {
                continue;
            }
            DictSketch sketch = table.index().sketch(0, 100_000);
            rehashing += sketch.tables().size() - 1;
            List<String> shown = sketch.tables().stream()
                    .flatMap(each -> each.slots().stream())
                    .map(DictSketch.Slot::key)
                    .filter(Objects::nonNull)
                    .map(Slice::toString)
                    .toList();
            assertEquals(model.size(), shown.size());
            assertEquals(model, new HashSet<>(shown));
        }
        assertTrue(rehashing > 0);
    }

    @Test
    void eachSpanOfASkipListReachesTheNextRunThatIsAsHigh() {
        SkipList list = new SkipList(keyspace.context().hasher(), random);
        for (int i = 0; i < 20_000; i++) {
            list.put(Slice.of(i), random.nextDouble());
        }
        List<RunSketch> runs = list.sketch(0, Integer.MAX_VALUE);
        assertEquals(list.levels(), runs.get(0).spans().size());
        assertTrue(list.levels() > 2);
        int[] reached = new int[list.levels()];
        for (RunSketch run : runs) {
            assertEquals(run.size(), run.spans().get(0));
            for (int level = 0; level < run.spans().size(); level++) {
                assertEquals(run.rank(), reached[level]);
                reached[level] += run.spans().get(level);
            }
        }
        assertTrue(Arrays.stream(reached).allMatch(rank -> rank == 20_000));
    }

    @Test
    void aRangeOfAChunkedStringIsReadWithoutJoiningIt() {
        byte[] bytes = new byte[150_000];
        random.nextBytes(bytes);
        StringValue string = ValueType.STRING.create(keyspace.context());
        string.set(Slice.of(bytes));
        for (int i = 0; i < 100; i++) {
            int from = random.nextInt(bytes.length);
            int to = random.nextInt(from, bytes.length + 1);
            assertEquals(Slice.of(bytes).sub(from, to), string.copyRange(from, to));
        }
        assertTrue(string.slot().structure() instanceof ChunkedBytes);
    }

    private static void assertTiles(List<Part> parts, Slice bytes) {
        int at = 0;
        for (Part part : parts) {
            assertEquals(at, part.offset(), part.name());
            at = part.end();
            if (part.role() == Part.Role.TEXT) {
                assertEquals(part.reading(), bytes.sub(part.offset() + part.leadBytes(), at - part.trailBytes()));
            }
        }
        assertEquals(bytes.length(), at);
    }
}

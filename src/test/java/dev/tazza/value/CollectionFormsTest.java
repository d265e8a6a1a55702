package dev.tazza.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.hash.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What hashes, sets and sorted sets have in common as they pass from a listpack to a block and on to a table. */
class CollectionFormsTest {
    /** A collection in which each name has a number. A set has no place for one, and gives 0. */
    private enum Kind {
        SET(ValueType.SET, "hashtable"),
        HASH(ValueType.HASH, "hashtable"),
        TIMED_HASH(ValueType.HASH, "hashtable"),
        SORTED_SET(ValueType.SORTED_SET, "skiplist");

        @SuppressWarnings("ImmutableEnumChecker") // A type never changes.
        private final ValueType<?> type;

        private final String largeEncoding;

        Kind(ValueType<?> type, String largeEncoding) {
            this.type = type;
            this.largeEncoding = largeEncoding;
        }

        boolean put(Value value, String name, int number) {
            Slice key = Slice.of(name);
            return switch (this) {
                case SET -> ((SetValue) value).add(key);
                case HASH -> ((HashValue) value).put(key, Slice.of(number), Field.NO_EXPIRY);
                case TIMED_HASH -> ((HashValue) value).put(key, Slice.of(number), number + 1L);
                case SORTED_SET -> Double.isNaN(((SortedSetValue) value).put(key, number));
            };
        }

        boolean remove(Value value, String name) {
            Slice key = Slice.of(name);
            return switch (this) {
                case SET -> ((SetValue) value).remove(key);
                case HASH, TIMED_HASH -> ((HashValue) value).remove(key);
                case SORTED_SET -> ((SortedSetValue) value).remove(key);
            };
        }

        long scan(Value value, long cursor, Consumer<Map.Entry<String, Integer>> visitor) {
            return switch (this) {
                case SET -> ((SetValue) value).scanFinely(cursor, name -> visitor.accept(entry(name, 0)));
                case HASH, TIMED_HASH ->
                    ((HashValue) value).scanFinely(cursor, field -> {
                        int number = Integer.parseInt(field.value().toString());
                        assertEquals(this == HASH ? Field.NO_EXPIRY : number + 1L, field.expiresAtMillis());
                        visitor.accept(entry(field.name(), number));
                    });
                case SORTED_SET ->
                    ((SortedSetValue) value)
                            .scanFinely(cursor, (name, score) -> visitor.accept(entry(name, (int) score)));
            };
        }

        Map<String, Integer> read(Value value) {
            Map<String, Integer> found = new HashMap<>();
            long cursor = 0;
            do {
                cursor = scan(value, cursor, entry -> assertNull(found.put(entry.getKey(), entry.getValue())));
            } while (cursor != 0);
            return found;
        }

        private static Map.Entry<String, Integer> entry(Slice name, int number) {
            return Map.entry(name.toString(), number);
        }
    }

    private final ValueContext context = ValueContexts.seeded(7);
    private final SplittableRandom random = new SplittableRandom(7);

    @ParameterizedTest
    @EnumSource
    void agreesWithAMapThroughEveryChangeOfForm(Kind kind) {
        Set<String> changes = new TreeSet<>();
        // Short names fill a block by their number, longer ones by their bytes, and the longest fit none.
        for (int padding : new int[] {0, 60, 300, 20_000, 70_000}) {
            Value value = kind.type.create(context);
            Map<String, Integer> model = new HashMap<>();
            int names = Math.max(4, 400_000 / (padding + 80));
            for (int step = 0; step < 3 * names; step++) {
                String before = formOf(value);
                change(kind, value, model, "n".repeat(step < 2 ? 0 : padding) + "n" + random.nextInt(names));
                if (!formOf(value).equals(before) || step % 500 == 0) {
                    changes.add(before + " to " + formOf(value));
                    assertEquals(model, kind.read(value));
                    assertEquals(model, kind.read(value.copy()));
                }
            }
            assertEquals(model, kind.read(value));
            assertEquals(kind.largeEncoding, value.encodingName());
        }
        assertTrue(changes.containsAll(List.of("packed to block", "block to table")), changes::toString);
    }

    @ParameterizedTest
    @EnumSource
    void aScanMissesNothingThatStaysWhileABlockChangesAndBecomesATable(Kind kind) {
        for (int addedPerStep : new int[] {0, 1, 5}) {
            Value value = filled(kind, 600);
            Set<String> unseen = new HashSet<>(kind.read(value).keySet());
            List<String> passing = new ArrayList<>();
            int steps = 0;
            long cursor = 0;
            do {
                cursor = kind.scan(value, cursor, entry -> unseen.remove(entry.getKey()));
                kind.put(value, "name" + random.nextInt(600), random.nextInt(100_000));
                for (int i = 0; i <= addedPerStep && steps < 500; i++) {
                    passing.add("passing" + steps + ":" + i);
                    kind.put(value, passing.get(passing.size() - 1), i);
                }
                if (steps++ < 500) {
                    assertTrue(kind.remove(value, passing.remove(random.nextInt(passing.size()))));
                }
            } while (cursor != 0);
            assertEquals(Set.of(), unseen);
            assertTrue(steps > 100, "a block is shown in steps");
            assertEquals(addedPerStep == 5 ? "table" : "block", formOf(value));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aBlockGivesBackWhatItLoses(Kind kind) {
        Value value = filled(kind, 1500);
        int fullBytes = value.slot().length();
        for (int i = 15; i < 1500; i++) {
            assertTrue(kind.remove(value, "name" + i));
        }
        assertEquals("block", formOf(value));
        assertTrue(value.slot().length() < fullBytes / 50);
        assertEquals(15, kind.read(value).size());
    }

    @ParameterizedTest
    @EnumSource
    void anElementTooLongForAnyBlockMakesATableAtOnce(Kind kind) {
        Value value = filled(kind, 3);
        Map<String, Integer> model = kind.read(value);
        kind.put(value, "x".repeat(1 << 16), 0);
        model.put("x".repeat(1 << 16), 0);
        assertEquals("table", formOf(value));
        assertEquals(model, kind.read(value));
    }

    @Test
    void aHashWithOneLongFieldTakesSixBytesAFieldBeyondItsText() {
        HashValue hash = ValueType.HASH.create(context);
        for (int i = 0; i < 8; i++) {
            hash.put(Slice.of("field" + i), Slice.of("v".repeat(i == 7 ? 200 : 10)), Field.NO_EXPIRY);
        }
        assertEquals("hashtable", hash.encodingName());
        assertEquals(6 + 8 * (6 + 6) + 7 * 10 + 200, hash.slot().length());
    }

    @Test
    void theFirstExpiryWidensABlockOrMakesATableOfIt() {
        for (int fields : new int[] {600, 2000}) {
            HashValue hash = ValueType.HASH.create(context);
            for (int i = 0; i < fields; i++) {
                hash.put(Slice.of("field" + i), Slice.of("the value of " + i), Field.NO_EXPIRY);
            }
            assertEquals("block", formOf(hash));
            assertFalse(hash.hasExpiringParts());
            long latestMillis = (1L << 48) - 1;
            hash.expireAt(Slice.of("field7"), latestMillis);
            assertEquals(fields == 600 ? "block" : "table", formOf(hash));
            Field next = hash.nextToExpire();
            assertNotNull(next);
            assertEquals("the value of 7", next.value().toString());
            assertEquals(latestMillis, next.expiresAtMillis());
            assertEquals(fields, hash.size());
        }
    }

    private void change(Kind kind, Value value, Map<String, Integer> model, String name) {
        if (random.nextInt(4) == 0) {
            assertEquals(model.remove(name) != null, kind.remove(value, name));
        } else {
            int number = kind == Kind.SET ? 0 : random.nextInt(1 << random.nextInt(20));
            assertEquals(model.put(name, number) == null, kind.put(value, name, number));
        }
    }

    private Value filled(Kind kind, int size) {
        Value value = kind.type.create(context);
        for (int i = 0; i < size; i++) {
            kind.put(value, "name" + i, i);
        }
        return value;
    }

    private static String formOf(Value value) {
        if (value.slot().structure() != null) {
            return "table";
        }
        return Set.of("hashtable", "skiplist").contains(value.encodingName()) ? "block" : "packed";
    }
}

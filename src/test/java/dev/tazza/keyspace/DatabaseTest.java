package dev.tazza.keyspace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.encoding.Region;
import dev.tazza.value.StringValue;
import dev.tazza.value.Value;
import dev.tazza.value.ValueType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random changes, against a map. Values cross every size at which a record moves or its bytes leave it. */
class DatabaseTest {
    private static final int STEPS = 30_000;
    private static final int KEYS = 2000;
    private static final int[] LENGTHS = {8, 8, 40, 40, 40, 300, 2 * Records.MAX_INLINE_BYTES};

    private record Stored(String text, long expiresAtMillis) {}

    private final Keyspace keyspace = new Keyspace(new Settings(), new SplittableRandom(1), new SipHash(1, 2));
    private final Database db = keyspace.database(0);
    private final ActiveExpiry expiry = new ActiveExpiry(keyspace, () -> {});
    private final Map<String, Stored> model = new HashMap<>();
    private RandomGenerator random = new SplittableRandom(0);

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void agreesWithAMapAndGivesItsMemoryBack(long seed) {
        random = new SplittableRandom(seed);
        keyspace.advanceTo(1);
        for (int step = 1; step <= STEPS; step++) {
            change(key(), step > STEPS / 2 && step < STEPS * 3 / 4);
            keyspace.releaseValues();
            if (step % 16 == 0) {
                db.tidy();
            }
            if (step % 200 == 0) {
                passTime();
            }
            if (step % 3000 == 0) {
                compareAll();
            }
        }

        long peakBytes = keyspace.usedBytes() + keyspace.unusedBytes();
        keyspace.advanceTo(Long.MAX_VALUE);
        for (int i = 0; i < KEYS; i++) {
            db.delete(Slice.of(key(i)));
            keyspace.releaseValues();
        }
        while (db.tidy()) {}
        KeyTable table = db.table();
        assertEquals(List.of(0L, 0L, 0L), List.of(table.size(), table.expiringSize(), table.arena.usedBytes()));
        assertEquals(table.usedBytes(), keyspace.usedBytes());
        // What stays is the smallest indexes, and the numbering of structures at its largest.
        assertTrue(keyspace.usedBytes() < 16 << 10, keyspace.usedBytes() + " bytes are left");
        assertTrue(keyspace.unusedBytes() < peakBytes / 2, keyspace.unusedBytes() + " of " + peakBytes);
        db.flush();
        assertEquals(keyspace.newTable().usedBytes(), keyspace.usedBytes());
    }

    private void change(String key, boolean shrinking) {
        switch (shrinking && random.nextInt(4) > 0 ? 0 : random.nextInt(9)) {
            case 0 -> assertEquals(model.remove(key) != null, db.delete(Slice.of(key)));
            case 1, 2 -> set(key);
            case 3 -> append(key);
            case 4 -> shorten(key);
            case 5 -> expire(key);
            case 6 -> rename(key, key());
            case 7 -> db.writeOrCreate(Slice.of(key), ValueType.STRING);
            default -> compare(key);
        }
    }

    private void set(String key) {
        String text = text();
        db.changed(db.putString(Slice.of(key), Slice.of(text)), Event.UNANNOUNCED);
        setText(key, text);
    }

    private void append(String key) {
        String more = text();
        StringValue value = db.writeOrCreate(Slice.of(key), ValueType.STRING);
        int length = value.length();
        Region bytes = value.edit(length + more.length());
        Slice.of(more).copyTo(bytes.array(), bytes.offset() + length);
        db.changed(value, Event.UNANNOUNCED);
        setText(key, (model.containsKey(key) ? model.get(key).text() : "") + more);
    }

    private void shorten(String key) {
        StringValue value = db.write(Slice.of(key), ValueType.STRING);
        if (value != null) {
            int length = random.nextInt(value.length() + 1);
            value.edit(0).resize(length);
            db.changed(value, Event.UNANNOUNCED);
            setText(key, model.get(key).text().substring(0, length));
        }
    }

    private void expire(String key) {
        Value value = db.write(Slice.of(key));
        if (value != null) {
            long millis = switch (random.nextInt(6)) {
                case 0, 1 -> Database.NO_EXPIRY;
                // On both sides of the last time that six bytes hold.
                case 2 -> (1L << 48) - 2 + random.nextInt(4);
                default -> keyspace.nowMillis() + random.nextInt(20);
            };
            db.expireAt(value, millis);
            db.changed(value, Event.EXPIRE);
            model.put(key, new Stored(model.get(key).text(), millis));
        }
    }

    private void rename(String from, String to) {
        Value source = db.write(Slice.of(from));
        if (source != null && !from.equals(to)) {
            db.changed(db.put(Slice.of(to), source), Event.UNANNOUNCED);
            db.delete(source, Event.DEL);
            model.put(to, new Stored(model.remove(from).text(), Database.NO_EXPIRY));
        }
    }

    private void setText(String key, String text) {
        model.merge(key, new Stored(text, Database.NO_EXPIRY), (old, fresh) -> new Stored(text, old.expiresAtMillis()));
    }

    private void passTime() {
        keyspace.advanceTo(keyspace.nowMillis() + 1);
        model.values()
                .removeIf(stored -> stored.expiresAtMillis() != Database.NO_EXPIRY
                        && stored.expiresAtMillis() < keyspace.nowMillis());
        // A deadline that has passed allows one sample, however fast the machine is.
        expiry.run(System.nanoTime() - 1);
    }

    private void compareAll() {
        Set<String> listed = new HashSet<>();
        db.forEachKey(key -> assertTrue(listed.add(key.toString())));
        assertEquals(model.keySet(), listed);
        for (int i = 0; i < KEYS; i++) {
            compare(key(i));
            keyspace.releaseValues();
        }
        assertEquals(model.size(), db.size());
        assertEquals(
                model.values().stream()
                        .filter(stored -> stored.expiresAtMillis() != Database.NO_EXPIRY)
                        .count(),
                db.table().expiringSize());
    }

    private void compare(String key) {
        StringValue value = db.read(Slice.of(key), ValueType.STRING);
        assertEquals(
                model.get(key),
                value == null ? null : new Stored(value.bytes().toString(), db.expiresAtMillis(value)),
                key);
    }

    private String key() {
        return key(random.nextInt(KEYS));
    }

    private static String key(int number) {
        return number + "-".repeat(number % 50 == 0 ? 300 : number % 9);
    }

    private String text() {
        if (random.nextInt(8) == 0) {
            return Long.toString(random.nextLong());
        }
        byte[] bytes = new byte[random.nextInt(LENGTHS[random.nextInt(LENGTHS.length)])];
        random.nextBytes(bytes);
        return Slice.of(bytes).toString();
    }
}

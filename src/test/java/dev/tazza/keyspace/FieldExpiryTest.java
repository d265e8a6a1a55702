package dev.tazza.keyspace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.value.HashValue;
import dev.tazza.value.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FieldExpiryTest {
    private static final Slice KEY = Slice.of("h");

    private final Keyspace keyspace = new Keyspace(new Settings(), new SplittableRandom(1), new SipHash(1, 2));
    private final Database db = keyspace.database(0);
    private final List<String> removed = new ArrayList<>();
    private final List<Integer> unitEnds = new ArrayList<>();
    private final FieldExpiry expiry = new FieldExpiry(
            keyspace, (where, key, field) -> removed.add(field.toString()), () -> unitEnds.add(removed.size()));

    @Test
    void hidesButKeepsFieldsThatAreNotItsToDelete() {
        fill(1);
        keyspace.expiryMode(ExpiryMode.HIDE);
        HashValue hash = expiry.expireNamed(db, db.read(KEY, ValueType.HASH), List.of(Slice.of(0)));
        assertNull(hash.get(Slice.of(0), expiry.horizonMillis()));
        assertFalse(expiry.run(System.nanoTime()));

        keyspace.expiryMode(ExpiryMode.IGNORE);
        assertNotNull(hash.get(Slice.of(0), expiry.horizonMillis()));
        assertEquals(List.of(), removed);
    }

    @Test
    void emptiesALargeHashInBoundedUnitsAndInOrder() {
        fill(600);
        long changes = keyspace.changes();
        while (expiry.run(System.nanoTime())) {
            assertTrue(unitEnds.size() <= 3);
        }
        assertEquals(List.of(256, 512, 600), unitEnds);
        assertEquals(IntStream.range(0, 600).mapToObj(Integer::toString).toList(), removed);
        assertEquals(0, db.size());
        assertEquals(0, db.table().partlyExpiringSize());
        assertEquals(changes, keyspace.changes());
    }

    /** Makes a hash whose fields have all expired, one millisecond apart. */
    private void fill(int fields) {
        HashValue hash = db.writeOrCreate(KEY, ValueType.HASH);
        for (int i = 0; i < fields; i++) {
            hash.put(Slice.of(i), Slice.of("v"), i + 1L);
        }
        db.loaded(hash);
        keyspace.releaseValues();
        keyspace.advanceTo(fields + 1L);
    }
}

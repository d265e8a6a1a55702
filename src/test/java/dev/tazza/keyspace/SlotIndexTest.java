package dev.tazza.keyspace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.value.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SlotIndexTest {
    private final Keyspace keyspace = clustered();
    private final Database db = keyspace.database(0);

    @Test
    void aBagAgreesWithAListAsItGrowsAndShrinks() {
        SplittableRandom random = new SplittableRandom(1);
        HashBag bag = new HashBag();
        List<Integer> model = new ArrayList<>();
        for (int target : new int[] {5000, 40, 3000, 0}) {
            while (model.size() != target) {
                if (model.isEmpty() || random.nextInt(10) < (model.size() < target ? 7 : 3)) {
                    int hash = !model.isEmpty() && random.nextInt(20) == 0 ? model.get(0) : random.nextInt();
                    model.add(hash);
                    bag.add(hash);
                } else {
                    bag.remove(model.remove(random.nextInt(model.size())));
                }
            }
            List<Integer> found = new ArrayList<>();
            bag.visitWhile(found::add);
            assertEquals(
                    model.stream().sorted().toList(), found.stream().sorted().toList());
            assertEquals(target, bag.size());
        }
    }

    @Test
    void listsTheKeysOfEachSlot() {
        SplittableRandom random = new SplittableRandom(2);
        Map<Integer, Set<Slice>> model = new HashMap<>();
        for (int step = 1; step <= 60_000; step++) {
            Slice key = Slice.of("{" + random.nextInt(6) + "}" + random.nextInt(2000));
            Set<Slice> ofSlot = model.computeIfAbsent(HashSlot.of(key), slot -> new HashSet<>());
            if (random.nextInt(10) < (step < 30_000 ? 8 : 1)) {
                set(key, "v".repeat(random.nextInt(40)));
                ofSlot.add(key);
            } else {
                assertEquals(ofSlot.remove(key), db.delete(key));
                keyspace.releaseValues();
            }
            if (step % 3000 == 0) {
                keyspace.tidy(System.nanoTime());
                model.forEach((slot, keys) -> {
                    assertEquals(keys.size(), db.table().slots().count(slot));
                    assertEquals(keys, Set.copyOf(db.table().slots().keys(slot, Long.MAX_VALUE)));
                    assertEquals(
                            Math.min(7, keys.size()),
                            db.table().slots().keys(slot, 7).size());
                });
            }
        }
    }

    @Test
    void forgetsKeysThatExpireOrWereNeverReported() {
        Slice key = Slice.of("k");
        db.putString(key, key);
        keyspace.releaseValues();
        assertEquals(0, db.table().slots().count(HashSlot.of(key)));

        Value value = db.putString(key, key);
        db.expireAt(value, 5);
        db.changed(value, Event.EXPIRE);
        keyspace.releaseValues();
        assertEquals(1, db.table().slots().count(HashSlot.of(key)));
        keyspace.advanceTo(6);
        assertNull(db.peek(key));
        assertEquals(0, db.table().slots().count(HashSlot.of(key)));
    }

    private void set(Slice key, String text) {
        db.loaded(db.putString(key, Slice.of(text)));
        keyspace.releaseValues();
    }

    private static Keyspace clustered() {
        Settings settings = new Settings();
        settings.set("cluster-enabled", "yes");
        return new Keyspace(settings, new SplittableRandom(0), new SipHash(1, 2));
    }
}

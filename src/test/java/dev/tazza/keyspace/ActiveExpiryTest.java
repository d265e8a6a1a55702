package dev.tazza.keyspace;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.value.Value;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ActiveExpiryTest {
    private final Keyspace keyspace = new Keyspace(new Settings(), new SplittableRandom(1), new SipHash(1, 2));
    private final Database db = keyspace.database(0);

    @Test
    void oneSampleFindsAFewExpiredKeysAmongManyThatHaveNoTtl() {
        for (int i = 0; i < 200_000; i++) {
            Value value = db.putString(Slice.of("k" + i), Slice.of("v"));
            db.expireAt(value, i % 4000 == 0 ? 10 : Database.NO_EXPIRY);
            db.changed(value, Event.UNANNOUNCED);
            keyspace.releaseValues();
        }
        assertEquals(50, db.table().expiringSize());

        keyspace.advanceTo(11);
        // A deadline that has passed allows one sample, however fast the machine is.
        new ActiveExpiry(keyspace, () -> {}).run(System.nanoTime() - 1);

        assertEquals(0, db.table().expiringSize());
        assertEquals(199_950, db.size());
    }
}

package dev.tazza.keyspace;

import dev.tazza.config.EvictionPolicy;
import dev.tazza.config.Settings;
import dev.tazza.encoding.dict.Dict;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;

/**
 * Chooses keys to give up, and removes them. Each choice looks at the next few keys of a sweep over every database,
 * so that no key escapes notice as it can with random samples, and a small pool remembers the best candidates seen.
 */
public final class Eviction {
    private static final int POOL_SIZE = 16;

    /** A key as it was when sampled. It may since have been used, moved or deleted. */
    private static final class Candidate {
        int database;
        long address;
        int hash;
        long score;
    }

    private final Keyspace keyspace;
    private final Settings settings;
    /** The first {@link #pooled} are in use, the best last. */
    private final Candidate[] pool = new Candidate[POOL_SIZE];

    private final LongConsumer sampler = this::consider;
    private int pooled;
    private int sampledDatabase;
    private int sampled;
    private int nextRandomDatabase;

    public Eviction(Keyspace keyspace, Settings settings) {
        this.keyspace = keyspace;
        this.settings = settings;
        Arrays.setAll(pool, i -> new Candidate());
    }

    /** Returns false if the policy allows no key to go. */
    public boolean evictOne() {
        return switch (policy()) {
            case NOEVICTION -> false;
            case ALLKEYS_RANDOM, VOLATILE_RANDOM -> evictAtRandom();
            default -> evictBest();
        };
    }

    private boolean evictAtRandom() {
        for (int tried = 0; tried < keyspace.databaseCount(); tried++) {
            nextRandomDatabase = (nextRandomDatabase + 1) % keyspace.databaseCount();
            Database db = keyspace.database(nextRandomDatabase);
            if (eligibleKeys(db) > 0) {
                Dict keys = db.table().keys;
                RandomGenerator random = keyspace.context().random();
                evict(db, policy().isVolatile() ? keys.randomMarked(random) : keys.random(random));
                return true;
            }
        }
        return false;
    }

    private boolean evictBest() {
        while (sample()) {
            while (pooled > 0) {
                Candidate best = pool[--pooled];
                Database db = keyspace.database(best.database);
                if (isStillEligible(db, best) && score(db, best.address) >= best.score) {
                    evict(db, best.address);
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns whether there was any key to look at. */
    private boolean sample() {
        boolean any = false;
        for (sampledDatabase = 0; sampledDatabase < keyspace.databaseCount(); sampledDatabase++) {
            Database db = keyspace.database(sampledDatabase);
            KeyTable table = db.table();
            long wanted = Math.min(eligibleKeys(db), settings.memory.maxmemorySamples.get());
            any |= wanted > 0;
            for (sampled = 0; sampled < wanted; ) {
                table.evictionCursor = policy().isVolatile()
                        ? table.keys.scanMarked(table.evictionCursor, sampler)
                        : table.keys.scan(table.evictionCursor, sampler);
            }
        }
        return any;
    }

    private void consider(long address) {
        sampled++;
        Database db = keyspace.database(sampledDatabase);
        long score = score(db, address);
        if (pooled == POOL_SIZE && score <= pool[0].score) {
            return;
        }
        if (pooled == POOL_SIZE) {
            Candidate worst = pool[0];
            System.arraycopy(pool, 1, pool, 0, --pooled);
            pool[pooled] = worst;
        }
        Candidate added = pool[pooled];
        int place = pooled++;
        for (; place > 0 && pool[place - 1].score > score; place--) {
            pool[place] = pool[place - 1];
        }
        pool[place] = added;
        added.database = sampledDatabase;
        added.address = address;
        added.hash = db.table().keys.hashAt(address);
        added.score = score;
    }

    /** The higher, the better to evict. */
    private long score(Database db, long address) {
        byte[] page = db.table().arena.page(address);
        int at = db.table().arena.start(address);
        if (policy() == EvictionPolicy.VOLATILE_TTL) {
            return -Records.expiresAtMillis(page, at);
        }
        LruLfuClock clock = keyspace.accessClock;
        int access = Records.access(page, at);
        return policy().isLfu() ? LruLfuClock.MAX_FREQUENCY - clock.frequency(access) : clock.idleSeconds(access);
    }

    private void evict(Database db, long address) {
        keyspace.stats.evictedKeys++;
        db.discard(address, Event.EVICTED);
    }

    private long eligibleKeys(Database db) {
        return policy().isVolatile() ? db.table().expiringSize() : db.size();
    }

    private boolean isStillEligible(Database db, Candidate candidate) {
        Dict keys = db.table().keys;
        return policy().isVolatile()
                ? keys.containsMarked(candidate.hash, candidate.address)
                : keys.contains(candidate.hash, candidate.address);
    }

    private EvictionPolicy policy() {
        return settings.memory.maxmemoryPolicy.get();
    }
}

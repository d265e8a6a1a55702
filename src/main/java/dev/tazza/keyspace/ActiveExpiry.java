package dev.tazza.keyspace;

import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * Frees expired keys that nobody asks for. It walks each database's keys that have a TTL in samples, and stays with a database
 * while a sample finds more than a few expired, so its effort follows the amount of garbage.
 */
public final class ActiveExpiry {
    private static final int SAMPLE_KEYS = 64;
    private static final int MAX_STEPS_PER_SAMPLE = 20 * SAMPLE_KEYS;
    private static final int TOLERATED_PERCENT = 10;

    private final Keyspace keyspace;
    private final Runnable afterEachKey;
    private final LongConsumer collector = this::collect;
    private long[] sample = new long[2 * SAMPLE_KEYS];
    private int sampled;
    private int nextDatabase;
    private boolean enabled = true;
    private double stalePercent;
    private long spentNanos;

    /** {@code afterEachKey} runs after each deletion, which is a unit of work of its own. */
    public ActiveExpiry(Keyspace keyspace, Runnable afterEachKey) {
        this.keyspace = keyspace;
        this.afterEachKey = afterEachKey;
    }

    public boolean isEnabled() {
        return enabled;
    }

    public void enable(boolean enable) {
        enabled = enable;
    }

    /** A running estimate of the share of keys with an expiry that have expired but are still held. */
    public double stalePercent() {
        return stalePercent;
    }

    public long spentNanos() {
        return spentNanos;
    }

    /** Works until {@code deadlineNanos} at the latest. Returns whether there is more to do. */
    public boolean run(long deadlineNanos) {
        if (!enabled || keyspace.expiryMode() != ExpiryMode.DELETE) {
            return false;
        }
        long startNanos = System.nanoTime();
        boolean outOfTime = false;
        while (nextDatabase < keyspace.databaseCount() && !outOfTime) {
            Database db = keyspace.database(nextDatabase);
            if (db.table().expiringSize() == 0 || !expireSample(db)) {
                nextDatabase++;
            }
            outOfTime = System.nanoTime() - deadlineNanos >= 0;
        }
        spentNanos += System.nanoTime() - startNanos;
        boolean more = nextDatabase < keyspace.databaseCount();
        keyspace.stats.expiryTimeCaps += more ? 1 : 0;
        nextDatabase = more ? nextDatabase : 0;
        return more;
    }

    /** Returns whether enough of the sample had expired to make another worthwhile. */
    private boolean expireSample(Database db) {
        KeyTable table = db.table();
        sampled = 0;
        int steps = 0;
        do {
            table.expiryCursor = table.keys.scanMarked(table.expiryCursor, collector);
        } while (table.expiryCursor != 0 && sampled < SAMPLE_KEYS && ++steps < MAX_STEPS_PER_SAMPLE);

        int expired = 0;
        double totalTtlMillis = 0;
        for (int i = 0; i < sampled; i++) {
            long expiresAt = table.expiresAtMillis(sample[i]);
            if (db.hasPassed(expiresAt)) {
                sample[expired++] = sample[i];
            } else {
                totalTtlMillis += (double) (expiresAt - keyspace.nowMillis());
            }
        }
        for (int i = 0; i < expired; i++) {
            keyspace.stats.expiredKeys++;
            keyspace.stats.activelyExpiredKeys++;
            db.discard(sample[i], Event.EXPIRED);
            keyspace.releaseValues();
            afterEachKey.run();
        }
        if (expired < sampled) {
            double average = totalTtlMillis / (sampled - expired);
            table.averageTtlMillis =
                    (long) (table.averageTtlMillis == 0 ? average : smooth((double) table.averageTtlMillis, average));
        }
        stalePercent = smooth(stalePercent, sampled == 0 ? 0 : 100.0 * expired / sampled);
        return sampled == 0 || expired * 100 > sampled * TOLERATED_PERCENT;
    }

    private void collect(long address) {
        if (sampled == sample.length) {
            sample = Arrays.copyOf(sample, sampled * 2);
        }
        sample[sampled++] = address;
    }

    private static double smooth(double average, double latest) {
        return average * 0.95 + latest * 0.05;
    }
}

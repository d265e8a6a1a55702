package dev.tazza.keyspace;

import dev.tazza.config.EvictionPolicy;
import dev.tazza.config.Settings;
import java.util.random.RandomGenerator;

/**
 * Keeps a record's 24 bits of use. Under an LFU policy they are the minute of the last use (16 bits) and a counter
 * that grows logarithmically and decays (8 bits). Under any other they are the second of the last use, which wraps
 * after 194 days. Under an LRM policy only a change is a use.
 */
final class LruLfuClock {
    static final int MAX_FREQUENCY = 0xFF;

    private static final int SECONDS_MASK = (1 << 24) - 1;
    private static final int MINUTES_MASK = (1 << 16) - 1;

    /** Above zero, so that a new key is not the first to go. */
    private static final int INITIAL_FREQUENCY = 5;

    private final Settings settings;
    private final RandomGenerator random;
    private int seconds;
    private int minutes;

    LruLfuClock(Settings settings, RandomGenerator random) {
        this.settings = settings;
        this.random = random;
    }

    void advanceTo(long nowMillis) {
        seconds = (int) (nowMillis / 1000) & SECONDS_MASK;
        minutes = (int) (nowMillis / 60_000) & MINUTES_MASK;
    }

    boolean countsFrequency() {
        return settings.memory.maxmemoryPolicy.get().isLfu();
    }

    int initial() {
        return countsFrequency() ? withFrequency(INITIAL_FREQUENCY) : seconds;
    }

    boolean countsOnlyChanges() {
        return settings.memory.maxmemoryPolicy.get().isLrm();
    }

    /** The bits after a lookup. */
    int touched(int access) {
        EvictionPolicy policy = settings.memory.maxmemoryPolicy.get();
        if (!policy.isLfu()) {
            return policy.isLrm() ? access : seconds;
        }
        int frequency = frequency(access);
        long odds = Math.max(0, frequency - INITIAL_FREQUENCY) * settings.memory.lfuLogFactor.get() + 1;
        return withFrequency(frequency < MAX_FREQUENCY && random.nextLong(odds) == 0 ? frequency + 1 : frequency);
    }

    int idleSeconds(int access) {
        return (seconds - access) & SECONDS_MASK;
    }

    int frequency(int access) {
        long period = settings.memory.lfuDecayTime.get();
        int idleMinutes = (minutes - (access >>> Byte.SIZE)) & MINUTES_MASK;
        return (int) Math.max(0, (access & MAX_FREQUENCY) - (period == 0 ? 0 : idleMinutes / period));
    }

    int withIdleSeconds(long idle) {
        return (seconds - (int) Math.min(idle, SECONDS_MASK)) & SECONDS_MASK;
    }

    int withFrequency(int frequency) {
        return minutes << Byte.SIZE | frequency;
    }
}

package dev.tazza.engine.loop;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class CoalescingTest {
    private static final long MICROS = 1000;
    private static final long UNHURRIED = 1000 * MICROS;

    private boolean enabled = true;
    /** The timer may start anywhere, and wraps round during these tests. */
    private long now = Long.MAX_VALUE - 100 * MICROS;

    private final Coalescing coalescing = new Coalescing(() -> enabled, now);

    @Test
    void pausesForAStreamOfRequestsFromManyClients() {
        assertTrue(pausesAfter(100, 20 * MICROS, UNHURRIED));
        enabled = false;
        assertFalse(pausesAfter(1, 20 * MICROS, UNHURRIED));
    }

    @Test
    void doesNotPauseWhenTooLittleWouldGather() {
        assertFalse(pausesAfter(3, 20 * MICROS, UNHURRIED));
        assertFalse(pausesAfter(100, 100 * MICROS, UNHURRIED));
    }

    @Test
    void oneHurriedClientStopsThePausesForAsLongAsItStays() {
        assertTrue(pausesAfter(100, 20 * MICROS, UNHURRIED));
        assertFalse(pausesAfter(1, 20 * MICROS, 100 * MICROS));
        assertFalse(pausesAfter(10, 20 * MICROS, UNHURRIED));
        assertTrue(pausesAfter(20, 20 * MICROS, UNHURRIED));
    }

    @Test
    void doesNotPauseAfterALongRoundOrAnEmptyOne() {
        assertTrue(pausesAfter(100, 20 * MICROS, UNHURRIED));
        coalescing.cycleEnded(now, now + MICROS);
        assertFalse(coalescing.isWorthPausing());
        coalescing.served(UNHURRIED, now);
        coalescing.cycleEnded(now, now + 500 * MICROS);
        assertFalse(coalescing.isWorthPausing());
    }

    /** Runs rounds of one request each. */
    private boolean pausesAfter(int rounds, long gapNanos, long awayNanos) {
        for (int i = 0; i < rounds; i++) {
            now += gapNanos;
            coalescing.served(awayNanos, now);
            coalescing.cycleEnded(now - 10 * MICROS, now);
        }
        return coalescing.isWorthPausing();
    }
}

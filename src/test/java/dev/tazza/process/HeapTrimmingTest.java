package dev.tazza.process;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class HeapTrimmingTest {
    private final HeapTrimming trimming = new HeapTrimming(10L << 20);
    private long nowMillis;

    @Test
    void growthIsTrimmedOnceWhenItHasEnded() {
        for (int mib = 10; mib <= 800; mib += 10) {
            assertFalse(tick(mib, mib));
        }
        assertEquals(1, trimsAtRest(800, 800));
    }

    @Test
    void growthThatStopsAndGoesIsTrimmedSeldomButInTheEnd() {
        int trims = 0;
        for (int mib = 100; mib <= 500; mib += 100) {
            trims += trimsAtRest(mib, mib);
        }
        assertEquals(3, trims);
        assertEquals(1, trimsAtRest(500, 500) + trimsAtRest(500, 500));
    }

    @Test
    void dataThatShrinksIsTrimmedUnderLoad() {
        trimsAtRest(800, 800);
        assertFalse(tick(760, 808));
        assertTrue(tick(740, 800));
        assertFalse(tick(735, 808));
    }

    @Test
    void theYoungGenerationAloneCausesNone() {
        for (int round = 0; round < 10; round++) {
            assertEquals(0, trimsAtRest(1, 22) + trimsAtRest(1, 10));
        }
    }

    @Test
    void garbageIsLeftToTheCollectorUntilTheLoadEnds() {
        trimsAtRest(400, 400);
        for (int step = 0; step < 100; step++) {
            assertFalse(tick(400, 400 + step % 20 * 5));
        }
        assertEquals(1, trimsAtRest(400, 495));
    }

    private int trimsAtRest(long dataMib, long heapMib) {
        int trims = 0;
        for (int i = 0; i < 50; i++) {
            trims += tick(dataMib, heapMib) ? 1 : 0;
        }
        return trims;
    }

    private boolean tick(long dataMib, long heapMib) {
        nowMillis += 100;
        return trimming.isDue(dataMib << 20, heapMib << 20, nowMillis);
    }
}

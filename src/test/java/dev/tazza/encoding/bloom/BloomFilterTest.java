package dev.tazza.encoding.bloom;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Freezable;
import dev.tazza.encoding.bloom.BloomFilter.Outcome;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BloomFilterTest {
    private static final int PROBES = 500_000;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void neverForgetsAnItemAndCountsTheNewOnes(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        BloomFilter filter = create(random.nextInt(1, 500), random.nextDouble(1e-6, 0.25), random.nextInt(2, 5));
        Set<Slice> model = new HashSet<>();
        long added = 0;
        for (int i = 0; i < 20_000; i++) {
            Slice item = Slice.of(random.nextInt(10_000));
            boolean seemedPresent = filter.mayContain(item);
            assertTrue(model.add(item) || seemedPresent);
            assertEquals(seemedPresent ? Outcome.PRESENT : Outcome.ADDED, add(filter, item));
            added += seemedPresent ? 0 : 1;
        }
        assertTrue(model.stream().allMatch(filter::mayContain));
        assertEquals(added, filter.items());
        assertTrue(filter.items() <= filter.capacity());
    }

    /** The last two are filled to the brim and sized for exactly their rate, so three standard errors are allowed. */
    @ParameterizedTest
    @CsvSource({"1000, 0.01, 2", "10000, 0.001, 2", "5000, 0.1, 4", "100000, 0.01, 0", "100000, 0.001, 0"})
    void falsePositivesStayWithinTheRate(int capacity, double rate, int expansion) {
        BloomFilter filter = create(capacity, rate, expansion);
        IntStream.range(0, 100_000).forEach(i -> add(filter, Slice.of("member:" + i)));
        long wrong = IntStream.range(0, PROBES)
                .filter(i -> filter.mayContain(Slice.of("stranger:" + i)))
                .count();
        double allowed = rate * PROBES + (expansion == 0 ? 3 * Math.sqrt(rate * PROBES) : 0);
        assertTrue(wrong > 0 && wrong <= allowed, wrong + " of " + PROBES);
    }

    @Test
    void aFrozenCopyKeepsItsBitsAndSharesTheOtherPages() {
        BloomFilter filter = create(1_000_000, 0.01, 2);
        add(filter, Slice.of("before"));
        Freezable.Frozen frozen = filter.freeze();
        add(filter, Slice.of("after"));
        assertTrue(((BloomFilter) frozen.copy()).mayContain(Slice.of("before")));
        assertFalse(((BloomFilter) frozen.copy()).mayContain(Slice.of("after")));
        long copied = frozen.divergedBytes().getAsLong();
        assertTrue(copied > 0 && copied <= 8L * PagedBits.PAGE_BYTES, copied + " bytes");
    }

    @Test
    void aDamagedHeaderIsRefusedOrGivesAFilterThatWorks() {
        BloomFilter filter = create(4, 0.01, 2);
        IntStream.range(0, 30).forEach(i -> add(filter, Slice.of(i)));
        Slice sound = FilterHeader.of(filter);
        assertNull(FilterHeader.parse(sound.sub(0, sound.length() - 1)));
        SplittableRandom random = new SplittableRandom(5);
        int taken = 0;
        for (int round = 0; round < 5000; round++) {
            byte[] damaged = sound.toBytes();
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            FilterHeader header = FilterHeader.parse(Slice.of(damaged));
            if (header != null) {
                BloomFilter other = header.create();
                assertEquals(Slice.of(damaged), FilterHeader.of(other));
                assertEquals(other.add(Slice.of("x")) == Outcome.ADDED, other.mayContain(Slice.of("x")));
                taken++;
            }
        }
        assertTrue(taken > 0 && taken < 5000);
    }

    private static BloomFilter create(int capacity, double rate, int expansion) {
        return BloomFilter.create(BloomFilter.firstShape(capacity, rate, expansion > 0), expansion, expansion > 0);
    }

    private static Outcome add(BloomFilter filter, Slice item) {
        Outcome outcome = filter.add(item);
        if (outcome != Outcome.FULL) {
            return outcome;
        }
        assertTrue(filter.canGrow());
        filter.grow();
        return filter.add(item);
    }
}

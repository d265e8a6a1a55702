package dev.tazza.engine.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeavyHittersTest {
    private static final int CAPACITY = 64;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void noKeyGainsWeightOrLosesMoreThanTheBound(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        HeavyHitters hitters = new HeavyHitters(CAPACITY);
        Map<Slice, Long> model = new HashMap<>();
        for (int step = 0; step < 50_000; step++) {
            // The hot keys change half-way, so that late ones have to win a place.
            Slice key =
                    Slice.of(random.nextBoolean() ? step / 25_000 * 3L + random.nextInt(3) : random.nextLong(10, 5000));
            long weight = random.nextLong(100);
            hitters.add(key, weight);
            model.merge(key, weight, Long::sum);
        }

        List<HeavyHitters.Hitter> kept = hitters.top(Integer.MAX_VALUE);
        Map<Slice, Long> lost = new HashMap<>(model);
        kept.forEach(hitter -> lost.merge(hitter.key(), -hitter.weight(), Long::sum));
        assertTrue(kept.size() <= CAPACITY);
        assertEquals(model.values().stream().mapToLong(Long::longValue).sum(), hitters.total());
        lost.forEach(
                (key, weight) -> assertTrue(weight >= 0 && weight <= 2 * hitters.total() / CAPACITY, key::toString));
        assertEquals(
                List.of("0", "1", "2", "3", "4", "5"),
                hitters.top(6).stream()
                        .map(hitter -> hitter.key().toString())
                        .sorted()
                        .toList());
    }
}

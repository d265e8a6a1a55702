package dev.tazza.injection;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs an {@link Ordeal} for each of {@code TAZZA_ORDEALS} seeds, from {@code TAZZA_SEED} on. */
class FaultInjectionTest {
    private static final long FIRST_SEED = Long.parseLong(System.getenv().getOrDefault("TAZZA_SEED", "1"));
    private static final long SEEDS = Long.parseLong(System.getenv().getOrDefault("TAZZA_ORDEALS", "6"));
    private static final ClassLoader HOOKED = new AllocationHooks();

    static LongStream seeds() {
        return LongStream.range(FIRST_SEED, FIRST_SEED + SEEDS);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void nothingIsLostWhateverFails(long seed) throws Throwable {
        try {
            List<?> faults = (List<?>) HOOKED.loadClass(Ordeal.class.getName())
                    .getMethod("run", long.class)
                    .invoke(null, seed);
            assertFalse(faults.isEmpty(), "no fault struck");
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }
}

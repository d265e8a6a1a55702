package dev.tazza.script.library;

import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaState;
import java.util.random.RandomGenerator;

/**
 * {@code math.random} and {@code math.randomseed}. The generator is POSIX's {@code lrand48}, so a seed gives the same
 * numbers as in Redis.
 */
public final class RandomLibrary {
    private static final long MULTIPLIER = 0x5DEECE66DL;
    private static final long INCREMENT = 0xB;
    private static final long STATE_MASK = (1L << 48) - 1;
    private static final int SEED_LOW_BITS = 0x330E;

    private final RandomGenerator entropy;
    private long state;
    private boolean seeded;

    public RandomLibrary(RandomGenerator entropy) {
        this.entropy = entropy;
    }

    /** Pushes a table of the two functions. */
    public void push(LuaState lua) {
        lua.stack().pushTable(0);
        lua.define("random", this::random);
        lua.define("randomseed", this::seed);
    }

    /** Keeps one script's seed from deciding the numbers of the next. */
    public void reset() {
        seeded = false;
    }

    private int seed(LuaStack stack, int count) {
        state = stack.integerArgument(1) << 16 | SEED_LOW_BITS;
        seeded = true;
        return 0;
    }

    private int random(LuaStack stack, int count) {
        state = (seeded ? state * MULTIPLIER + INCREMENT : entropy.nextLong()) & STATE_MASK;
        double fraction = (double) ((state >>> 17) % Integer.MAX_VALUE) / Integer.MAX_VALUE;
        if (count > 2) {
            throw LuaError.of("wrong number of arguments");
        }
        if (count == 0) {
            stack.pushNumber(fraction);
            return 1;
        }
        int least = count == 1 ? 1 : (int) stack.integerArgument(1);
        int greatest = (int) stack.integerArgument(count);
        if (least > greatest) {
            throw LuaError.badArgument(count, "interval is empty");
        }
        stack.pushNumber(Math.floor(fraction * (greatest - (double) least + 1)) + least);
        return 1;
    }
}

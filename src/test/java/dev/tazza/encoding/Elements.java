package dev.tazza.encoding;

import java.util.random.RandomGenerator;

/** Random elements that fall on both sides of every bound in the compact encodings. */
public final class Elements {
    private static final int[] LENGTHS = {0, 1, 62, 63, 64, 125, 126, 127, 4095, 4096, 16_377, 16_378, 16_379};
    private static final String[] NEAR_INTEGERS = {"-0", "007", "+1", "1 ", "9223372036854775808", "1.0"};

    private Elements() {}

    public static String any(RandomGenerator random) {
        return switch (random.nextInt(8)) {
            case 0 -> "x".repeat(LENGTHS[random.nextInt(LENGTHS.length)]);
            case 1 -> NEAR_INTEGERS[random.nextInt(NEAR_INTEGERS.length)];
            case 2, 3, 4 -> Long.toString(integer(random));
            default -> "word" + random.nextInt(40);
        };
    }

    /** A power of two of either sign, or a neighbour of one. */
    public static long integer(RandomGenerator random) {
        long power = 1L << random.nextInt(Long.SIZE);
        return (random.nextBoolean() ? power : -power) + random.nextInt(-1, 2);
    }
}

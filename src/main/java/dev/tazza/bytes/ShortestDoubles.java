package dev.tazza.bytes;

/** Doubles in their fewest digits, round numbers too: {@code 1e+8} where {@link Doubles#print} gives all the zeros. */
public final class ShortestDoubles {
    private ShortestDoubles() {}

    /** Writes at the start of {@code target}, which holds {@link Doubles#MAX_LENGTH} bytes, and returns the length. */
    public static int print(double value, byte[] target) {
        if (value == 0 || !Double.isFinite(value)) {
            return Doubles.print(value, target, 0);
        }
        target[0] = '-';
        return DoublePrinter.print(Math.abs(value), target, value < 0 ? 1 : 0);
    }
}

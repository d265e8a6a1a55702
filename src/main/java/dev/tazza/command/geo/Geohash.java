package dev.tazza.command.geo;

/**
 * A position as a score. The map is cut into 2^26 columns and as many rows, and the bits of the two numbers take turns.
 *
 * <pre>
 * | c25 r25 | c24 r24 | ... | c0 r0 |      52 bits, which a double holds exactly
 * </pre>
 *
 * <p>So the scores that begin with the same n pairs are one range, and fill one cell of the grid of level n, which has
 * 2^n columns. The map's very east and north edges get column and row 2^26, as they do in Redis.
 */
final class Geohash {
    static final int FINEST_LEVEL = 26;

    private static final String ALPHABET = "0123456789bcdefghjkmnpqrstuvwxyz";
    private static final int BITS_PER_LETTER = 5;
    private static final double POLE = 90;

    /** Mask i keeps every other run of 2^i bits. */
    private static final long[] MASKS = {
        0x5555555555555555L,
        0x3333333333333333L,
        0x0F0F0F0F0F0F0F0FL,
        0x00FF00FF00FF00FFL,
        0x0000FFFF0000FFFFL,
        0x00000000FFFFFFFFL
    };

    private Geohash() {}

    static long scoreOf(Position position) {
        return firstScore(
                column(position.longitude(), FINEST_LEVEL), row(position.latitude(), FINEST_LEVEL), FINEST_LEVEL);
    }

    /** The middle of the finest cell. Any score gives some position on the map. */
    static Position positionOf(double score) {
        long bits = (long) score;
        return new Position(
                middle(gather(bits >>> 1), Position.MAX_LONGITUDE), middle(gather(bits), Position.MAX_LATITUDE));
    }

    /** The geohash that other systems use, whose rows reach the poles. Its eleventh letter has no bits to show. */
    static String text(Position position) {
        long bits = firstScore(
                column(position.longitude(), FINEST_LEVEL),
                index(position.latitude(), POLE, FINEST_LEVEL),
                FINEST_LEVEL);
        StringBuilder text = new StringBuilder();
        for (int shift = 2 * FINEST_LEVEL - BITS_PER_LETTER; shift >= 0; shift -= BITS_PER_LETTER) {
            text.append(ALPHABET.charAt((int) (bits >>> shift) & (ALPHABET.length() - 1)));
        }
        return text.append('0').toString();
    }

    /** Beyond the date line, columns count on below zero and above the last. */
    static long column(double longitude, int level) {
        return index(longitude, Position.MAX_LONGITUDE, level);
    }

    static long row(double latitude, int level) {
        return index(latitude, Position.MAX_LATITUDE, level);
    }

    /** The lowest score in a cell. */
    static long firstScore(long column, long row, int level) {
        return (spread(column) << 1 | spread(row)) * scoresPerCell(level);
    }

    static long scoresPerCell(int level) {
        return 1L << (2 * (FINEST_LEVEL - level));
    }

    private static long index(double degrees, double bound, int level) {
        return (long) Math.floor(Math.scalb((degrees + bound) / (2 * bound), level));
    }

    private static double middle(long index, double bound) {
        return Math.min((edge(index, bound) + edge(index + 1, bound)) / 2, bound);
    }

    private static double edge(long index, double bound) {
        return -bound + Math.scalb((double) index, -FINEST_LEVEL) * (2 * bound);
    }

    /** Moves bit i to bit 2i. */
    private static long spread(long number) {
        long bits = number;
        for (int i = MASKS.length - 2; i >= 0; i--) {
            bits = (bits | bits << (1 << i)) & MASKS[i];
        }
        return bits;
    }

    /** Moves bit 2i to bit i. */
    private static long gather(long interleaved) {
        long bits = interleaved & MASKS[0];
        for (int i = 1; i < MASKS.length; i++) {
            bits = (bits | bits >>> (1 << (i - 1))) & MASKS[i];
        }
        return bits;
    }
}

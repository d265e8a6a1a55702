package dev.tazza.encoding.bloom;

/**
 * The dimensions of one layer of a {@link BloomFilter}. They are saved with it, so a layer that was made elsewhere keeps
 * its own.
 *
 * @param capacity the items that it takes before the next layer begins
 * @param hashes the bits that an item sets
 * @param log2Bits if not 0, only the first 2<sup>log2Bits</sup> bits are used, as early releases of RedisBloom had it
 */
public record LayerShape(long capacity, double errorRate, double bitsPerItem, int hashes, long bits, int log2Bits) {
    // To the digits that RedisBloom uses, as a last digit can decide a size.
    private static final double LN_2 = 0.693147180559945;
    private static final double LN_2_SQUARED = 0.480453013918201;

    /** Twice what the least error rate asks for. */
    private static final int MAX_HASHES = 2150;

    /** A terabyte. Heaps end sooner, and sums of sizes cannot overflow. */
    private static final long MAX_BITS = 1L << 43;

    /** The usual optimum, in whole words: -ln(p) / ln(2)<sup>2</sup> bits an item, and ln(2) times as many hashes. */
    static LayerShape of(long capacity, double errorRate) {
        double bitsPerItem = -StrictMath.log(errorRate) / LN_2_SQUARED;
        long bits = (long) Math.max(1, Math.min(2.0 * MAX_BITS, (double) capacity * bitsPerItem));
        return new LayerShape(capacity, errorRate, bitsPerItem, hashesFor(bitsPerItem), inWholeWords(bits), 0);
    }

    /** With the bits rounded up to a power of two, and the capacity raised to match. */
    LayerShape roundedUp() {
        double wanted = (double) capacity * bitsPerItem;
        int power = Math.max(1, Math.min(Long.SIZE - 2, Math.getExponent(wanted) + 1));
        long spareBits = (long) ((double) (1L << power) - wanted);
        return new LayerShape(
                capacity + (long) ((double) spareBits / bitsPerItem),
                errorRate,
                bitsPerItem,
                hashes,
                inWholeWords(1L << power),
                power);
    }

    public long bytes() {
        return bits / Byte.SIZE;
    }

    /** Whether a layer can have this shape, which may come from anywhere. */
    public boolean isSound() {
        return capacity > 0
                && capacity <= MAX_BITS
                && errorRate > 0
                && errorRate < 1
                && hashes > 0
                && hashes <= MAX_HASHES
                && hashes == hashesFor(bitsPerItem)
                && bits > 0
                && bits <= MAX_BITS
                && bits % Byte.SIZE == 0
                && log2Bits >= 0
                && log2Bits < Long.SIZE - 1
                && 1L << log2Bits <= bits;
    }

    /** The heap that a layer of this shape takes. */
    public long memoryBytes() {
        return Layer.OVERHEAD_BYTES + PagedBits.memoryBytesFor(bytes());
    }

    private static int hashesFor(double bitsPerItem) {
        return (int) Math.ceil(LN_2 * bitsPerItem);
    }

    private static long inWholeWords(long bits) {
        return (bits + Long.SIZE - 1) / Long.SIZE * Long.SIZE;
    }
}

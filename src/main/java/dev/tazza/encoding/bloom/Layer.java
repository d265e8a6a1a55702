package dev.tazza.encoding.bloom;

/** A plain Bloom filter. An item's bits are at {@code first}, {@code first + step}, ... modulo the number of bits. */
public final class Layer {
    /** This object, its shape, and the reference to it. */
    static final int OVERHEAD_BYTES = 92;

    private final LayerShape shape;
    private final PagedBits bits;
    private final long usedBits;
    private long items;

    public Layer(LayerShape shape, PagedBits bits, long items) {
        this.shape = shape;
        this.bits = bits;
        this.items = items;
        usedBits = shape.log2Bits() > 0 ? 1L << shape.log2Bits() : shape.bits();
    }

    public LayerShape shape() {
        return shape;
    }

    public PagedBits bits() {
        return bits;
    }

    public long items() {
        return items;
    }

    boolean isFull() {
        return items >= shape.capacity();
    }

    boolean mayContain(long first, long step) {
        for (int i = 0; i < shape.hashes(); i++) {
            if (!bits.get(Long.remainderUnsigned(first + i * step, usedBits))) {
                return false;
            }
        }
        return true;
    }

    void add(long first, long step) {
        for (int i = 0; i < shape.hashes(); i++) {
            bits.set(Long.remainderUnsigned(first + i * step, usedBits));
        }
        items++;
    }
}

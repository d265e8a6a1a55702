package dev.tazza.encoding.bloom;

import dev.tazza.bytes.MurmurHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Freezable;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A scalable Bloom filter (Almeida and others, "Scalable Bloom Filters"). Items go into the last of its {@link Layer
 * layers}. When that is full another begins, larger by the expansion and with half the error rate. The first has half
 * the rate that was asked for, so the rates of all the layers add up to less than it.
 *
 * <p>Two hashes give all of an item's positions (Kirsch and Mitzenmacher, "Less Hashing, Same Performance"): the
 * MurmurHash of the item, and another of it seeded with the first.
 */
public final class BloomFilter implements Structure, Freezable {
    public enum Outcome {
        ADDED,
        /** It was added before, or seems to have been. */
        PRESENT,
        /** The last layer is full. Unless the filter {@link #scales} and is made to {@link #grow}, that is final. */
        FULL
    }

    /** Consecutive bytes of one layer. */
    public record Chunk(PagedBits bits, long offset, int length) {
        /** Lends them to {@code receiver} in pieces. */
        public void read(Consumer<Slice> receiver) {
            bits.read(offset, offset + length, receiver);
        }

        public Slice copy() {
            Sds bytes = new Sds();
            bytes.reserve(length);
            read(bytes::append);
            return bytes.view(new Slice());
        }

        public void write(Slice bytes) {
            bits.write(offset, bytes);
        }
    }

    /** BF.SCANDUMP numbers the bytes of all the layers in a row, from this. */
    public static final long FIRST_POSITION = 1;

    /** More than there can be, as the error rate cannot be halved so often. */
    public static final int MAX_LAYERS = 1100;

    // The options, as RedisBloom numbers them. Every filter that it makes today has the first two.
    private static final int EXACT_SIZES = 1;
    private static final int WIDE_HASHES = 4;
    private static final int FIXED = 8;

    private static final long WIDE_SEED = 0xc6a4a7935bd1e995L;
    private static final int NARROW_SEED = 0x9747b28c;
    private static final double TIGHTENING = 0.5;
    private static final int OVERHEAD_BYTES = 56;
    private static final int MIN_FROZEN_PAGES = 8;

    private final int options;
    private final int expansion;
    private Layer[] layers;
    private long memoryBytes = OVERHEAD_BYTES;

    /** The arguments are {@link #areSound sound}. */
    public BloomFilter(int options, int expansion, List<Layer> layers) {
        this.options = options;
        this.expansion = expansion;
        this.layers = layers.toArray(new Layer[0]);
        for (Layer layer : layers) {
            memoryBytes += layer.shape().memoryBytes();
        }
    }

    /** The first layer of a new filter. */
    public static LayerShape firstShape(long capacity, double errorRate, boolean scales) {
        return LayerShape.of(capacity, scales ? errorRate * TIGHTENING : errorRate);
    }

    public static BloomFilter create(LayerShape first, int expansion, boolean scales) {
        return new BloomFilter(EXACT_SIZES | WIDE_HASHES | (scales ? 0 : FIXED), expansion, List.of(emptyLayer(first)));
    }

    /** Whether a filter can have these, which may come from anywhere. */
    public static boolean areSound(long options, long expansion, long layerCount) {
        return (options & ~(EXACT_SIZES | WIDE_HASHES | FIXED)) == 0
                && expansion >= 0
                && expansion <= Integer.MAX_VALUE
                && layerCount > 0
                && layerCount <= MAX_LAYERS;
    }

    public int options() {
        return options;
    }

    public int expansion() {
        return expansion;
    }

    public boolean scales() {
        return (options & FIXED) == 0;
    }

    public boolean hasWideHashes() {
        return (options & WIDE_HASHES) != 0;
    }

    public List<Layer> layers() {
        return List.of(layers);
    }

    public long items() {
        return Arrays.stream(layers).mapToLong(Layer::items).sum();
    }

    public long capacity() {
        return Arrays.stream(layers)
                .mapToLong(layer -> layer.shape().capacity())
                .sum();
    }

    /** Up to {@code maxBytes} from {@code position} on, as far as their layer goes. Null if no byte is there. */
    public @Nullable Chunk chunkAt(long position, int maxBytes) {
        long offset = position - FIRST_POSITION;
        for (int i = 0; position >= FIRST_POSITION && i < layers.length; i++) {
            PagedBits bits = layers[i].bits();
            if (offset < bits.length()) {
                return new Chunk(bits, offset, (int) Math.min(maxBytes, bits.length() - offset));
            }
            offset -= bits.length();
        }
        return null;
    }

    public boolean mayContain(Slice item) {
        long first = firstHash(item);
        return mayContain(first, hash(item, first));
    }

    public Outcome add(Slice item) {
        long first = firstHash(item);
        long step = hash(item, first);
        if (mayContain(first, step)) {
            return Outcome.PRESENT;
        }
        Layer last = layers[layers.length - 1];
        if (last.isFull()) {
            return Outcome.FULL;
        }
        last.add(first, step);
        return Outcome.ADDED;
    }

    /** Whether the next layer can be at all, however much memory there is. */
    public boolean canGrow() {
        return scales() && layers.length < MAX_LAYERS && nextShape().isSound();
    }

    public LayerShape nextShape() {
        LayerShape last = layers[layers.length - 1].shape();
        long capacity = Math.multiplyHigh(last.capacity(), expansion) == 0 ? last.capacity() * expansion : 0;
        LayerShape next = LayerShape.of(capacity, last.errorRate() * TIGHTENING);
        return (options & EXACT_SIZES) != 0 ? next : next.roundedUp();
    }

    /** Adds a layer, which it {@link #canGrow can}. */
    public void grow() {
        Layer next = emptyLayer(nextShape());
        Layer[] more = Arrays.copyOf(layers, layers.length + 1);
        more[layers.length] = next;
        layers = more;
        memoryBytes += next.shape().memoryBytes();
    }

    @Override
    public long memoryBytes() {
        return memoryBytes;
    }

    @Override
    public BloomFilter copy() {
        return withBits(PagedBits::copy);
    }

    @Override
    public boolean isWorthFreezing() {
        return memoryBytes > (long) MIN_FROZEN_PAGES * PagedBits.PAGE_BYTES;
    }

    @Override
    public Frozen freeze() {
        long copiedBefore = copiedBytes();
        return new Frozen(withBits(PagedBits::freeze), () -> copiedBytes() - copiedBefore);
    }

    private BloomFilter withBits(UnaryOperator<PagedBits> copier) {
        return new BloomFilter(
                options,
                expansion,
                Arrays.stream(layers)
                        .map(layer -> new Layer(layer.shape(), copier.apply(layer.bits()), layer.items()))
                        .toList());
    }

    private long copiedBytes() {
        return Arrays.stream(layers)
                .mapToLong(layer -> layer.bits().copiedBytes())
                .sum();
    }

    /** The last layer holds most of the items, so it is asked first. */
    private boolean mayContain(long first, long step) {
        for (int i = layers.length - 1; i >= 0; i--) {
            if (layers[i].mayContain(first, step)) {
                return true;
            }
        }
        return false;
    }

    private long firstHash(Slice item) {
        return hash(item, hasWideHashes() ? WIDE_SEED : NARROW_SEED);
    }

    private long hash(Slice item, long seed) {
        return hasWideHashes()
                ? MurmurHash.hash(item, seed)
                : Integer.toUnsignedLong(MurmurHash.hash32(item, (int) seed));
    }

    private static Layer emptyLayer(LayerShape shape) {
        return new Layer(shape, new PagedBits(shape.bytes()), 0);
    }
}

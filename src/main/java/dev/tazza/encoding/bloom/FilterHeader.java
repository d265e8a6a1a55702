package dev.tazza.encoding.bloom;

import dev.tazza.bytes.Slice;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All of a filter but its bits: the first chunk of BF.SCANDUMP. Numbers are little-endian.
 *
 * <pre>
 * | items, 8 | layers, 4 | options, 4 | expansion, 4 | layer | layer | ...
 *
 * layer: | bytes, 8 | bits, 8 | items, 8 | error rate, 8 | bits an item, 8 | hashes, 4 | capacity, 8 | log2 of bits, 1 |
 * </pre>
 */
public final class FilterHeader {
    private static final int FIXED_BYTES = 20;
    private static final int LAYER_BYTES = 53;

    private record Entry(LayerShape shape, long items) {}

    private final int options;
    private final int expansion;
    private final List<Entry> entries;

    private FilterHeader(int options, int expansion, List<Entry> entries) {
        this.options = options;
        this.expansion = expansion;
        this.entries = entries;
    }

    public static Slice of(BloomFilter filter) {
        List<Layer> layers = filter.layers();
        ByteBuffer out =
                ByteBuffer.allocate(FIXED_BYTES + LAYER_BYTES * layers.size()).order(ByteOrder.LITTLE_ENDIAN);
        out.putLong(filter.items())
                .putInt(layers.size())
                .putInt(filter.options())
                .putInt(filter.expansion());
        for (Layer layer : layers) {
            LayerShape shape = layer.shape();
            out.putLong(shape.bytes()).putLong(shape.bits()).putLong(layer.items());
            out.putDouble(shape.errorRate()).putDouble(shape.bitsPerItem());
            out.putInt(shape.hashes()).putLong(shape.capacity()).put((byte) shape.log2Bits());
        }
        return Slice.of(out.array());
    }

    /** Null if {@code bytes} describe no filter. */
    public static @Nullable FilterHeader parse(Slice bytes) {
        if (bytes.length() < FIXED_BYTES) {
            return null;
        }
        ByteBuffer in =
                ByteBuffer.wrap(bytes.array(), bytes.offset(), bytes.length()).order(ByteOrder.LITTLE_ENDIAN);
        long itemsLeft = in.getLong();
        int layerCount = in.getInt();
        int options = in.getInt();
        int expansion = in.getInt();
        if (!BloomFilter.areSound(options, expansion, layerCount) || in.remaining() != layerCount * LAYER_BYTES) {
            return null;
        }
        List<Entry> entries = new ArrayList<>();
        while (in.hasRemaining()) {
            long length = in.getLong();
            long bits = in.getLong();
            long items = in.getLong();
            double errorRate = in.getDouble();
            double bitsPerItem = in.getDouble();
            int hashes = in.getInt();
            LayerShape shape = new LayerShape(in.getLong(), errorRate, bitsPerItem, hashes, bits, in.get());
            if (!shape.isSound() || length != shape.bytes() || items < 0 || items > itemsLeft) {
                return null;
            }
            itemsLeft -= items;
            entries.add(new Entry(shape, items));
        }
        return itemsLeft == 0 ? new FilterHeader(options, expansion, entries) : null;
    }

    /** What {@link #create} takes. */
    public long memoryBytes() {
        return entries.stream().mapToLong(entry -> entry.shape.memoryBytes()).sum();
    }

    /** A filter with these counts and no bit set. */
    public BloomFilter create() {
        return new BloomFilter(
                options,
                expansion,
                entries.stream()
                        .map(entry -> new Layer(entry.shape, new PagedBits(entry.shape.bytes()), entry.items))
                        .toList());
    }
}

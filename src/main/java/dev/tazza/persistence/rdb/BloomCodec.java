package dev.tazza.persistence.rdb;

import dev.tazza.encoding.bloom.BloomFilter;
import dev.tazza.encoding.bloom.Layer;
import dev.tazza.encoding.bloom.LayerShape;
import dev.tazza.encoding.bloom.PagedBits;
import dev.tazza.value.BloomValue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Bloom filters, as RedisBloom's encoding 4. Each part is a {@link ModuleData field}.
 *
 * <pre>
 * filter:  | type ID | items | layers | options | expansion | layer ... | END |
 * layer:   | capacity | error rate | hashes | bits an item | bits | log2 of bits | string of the bits | items |
 * </pre>
 *
 * The bits are not compressed. Half of them are set in a layer that is full, and as they are they can be read a page at
 * a time, however many there are.
 */
final class BloomCodec implements ValueCodec<BloomValue> {
    @Override
    public void read(RdbType type, RdbInput in, BloomValue value) {
        long itemsLeft = ModuleData.readUnsigned(in);
        long layerCount = ModuleData.readUnsigned(in);
        long options = ModuleData.readUnsigned(in);
        long expansion = ModuleData.readUnsigned(in);
        require(BloomFilter.areSound(options, expansion, layerCount), in);
        List<Layer> layers = new ArrayList<>();
        while (layers.size() < layerCount) {
            Layer layer = readLayer(in);
            require(layer.items() >= 0 && layer.items() <= itemsLeft, in);
            itemsLeft -= layer.items();
            layers.add(layer);
        }
        require(itemsLeft == 0, in);
        ModuleData.readEnd(in);
        value.set(new BloomFilter((int) options, (int) expansion, layers));
    }

    @Override
    public RdbType typeOf(BloomValue value) {
        return RdbType.BLOOM;
    }

    @Override
    public @Nullable Remainder write(BloomValue value, RdbOutput out) {
        BloomFilter filter = value.filter();
        out.writeLength(RdbType.BLOOM.moduleTypeId);
        ModuleData.writeUnsigned(filter.items(), out);
        ModuleData.writeUnsigned(filter.layers().size(), out);
        ModuleData.writeUnsigned(filter.options(), out);
        ModuleData.writeUnsigned(filter.expansion(), out);
        return new LayerWriter(filter.layers()).begin(out);
    }

    private static Layer readLayer(RdbInput in) {
        long capacity = ModuleData.readUnsigned(in);
        double errorRate = ModuleData.readDouble(in);
        long hashes = ModuleData.readUnsigned(in);
        double bitsPerItem = ModuleData.readDouble(in);
        long bits = ModuleData.readUnsigned(in);
        long log2Bits = ModuleData.readUnsigned(in);
        LayerShape shape = new LayerShape(capacity, errorRate, bitsPerItem, (int) hashes, bits, (int) log2Bits);
        require(shape.isSound() && shape.hashes() == hashes && shape.log2Bits() == log2Bits, in);
        List<byte[]> pages = new ArrayList<>();
        ModuleData.beforeString(in).readString(PagedBits.PAGE_BYTES, page -> pages.add(page.toBytes()));
        PagedBits content = PagedBits.of(pages);
        require(content.length() == shape.bytes(), in);
        return new Layer(shape, content, ModuleData.readUnsigned(in));
    }

    private static void require(boolean sound, RdbInput in) {
        if (!sound) {
            throw in.corrupt("Impossible dimensions of a Bloom filter");
        }
    }

    private static final class LayerWriter implements Remainder {
        private final List<Layer> layers;
        private int layersDone;
        private long bytesDone;

        LayerWriter(List<Layer> layers) {
            this.layers = layers;
        }

        @Override
        public boolean writeMore(RdbOutput out) {
            do {
                Layer layer = layers.get(layersDone);
                if (bytesDone == 0) {
                    writeShape(layer.shape(), out);
                }
                long to = Math.min(layer.bits().length(), bytesDone + RdbOutput.STEP_BYTES);
                layer.bits().read(bytesDone, to, out::writeRaw);
                bytesDone = to;
                if (to == layer.bits().length()) {
                    ModuleData.writeUnsigned(layer.items(), out);
                    bytesDone = 0;
                    if (++layersDone == layers.size()) {
                        ModuleData.writeEnd(out);
                        return false;
                    }
                }
            } while (!out.isFull());
            return true;
        }

        private static void writeShape(LayerShape shape, RdbOutput out) {
            ModuleData.writeUnsigned(shape.capacity(), out);
            ModuleData.writeDouble(shape.errorRate(), out);
            ModuleData.writeUnsigned(shape.hashes(), out);
            ModuleData.writeDouble(shape.bitsPerItem(), out);
            ModuleData.writeUnsigned(shape.bits(), out);
            ModuleData.writeUnsigned(shape.log2Bits(), out);
            ModuleData.beforeString(out).writeLength(shape.bytes());
        }
    }
}

package dev.tazza.console.keys;

import dev.tazza.encoding.bloom.BloomFilter;
import dev.tazza.encoding.bloom.Layer;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** A Bloom filter. It keeps no items, so its contents are its layers. */
final class BloomLayout {
    private static final int LAYERS = 12;

    private BloomLayout() {}

    static Layout of(BloomFilter filter, int first) {
        List<Layer> layers = filter.layers();
        Window window = new Window();
        List<Drawing.Link> links = new ArrayList<>();
        for (int i = first; i < layers.size() && window.hasRoom(); i++) {
            Layer layer = layers.get(i);
            long capacity = layer.shape().capacity();
            window.add(
                    Text.of(i),
                    Text.of(layer.items()),
                    Text.of(capacity),
                    Text.of(Drawings.score(layer.shape().errorRate())),
                    Text.of(layer.shape().hashes()));
            if (links.size() < LAYERS) {
                links.add(new Drawing.Link(
                        "layer",
                        "#" + i,
                        List.of(
                                Drawings.count(layer.items(), "item"),
                                Drawings.count(layer.bits().length(), "byte")),
                        Math.min(1, (double) layer.items() / capacity),
                        Integer.toString(i)));
            }
        }
        Drawing chain = new Drawing(
                "Bloom filter of " + Drawings.count(layers.size(), "layer"),
                "Items go into the last layer, and a lookup asks each. A bar shows how much of its capacity a layer"
                        + " has used.",
                new Drawing.Chain(false, first > 0, first + LAYERS < layers.size(), links));
        return new Layout(
                window.numbered(
                        layers.size(),
                        "layer",
                        first,
                        window.size(),
                        "Layer",
                        "Items",
                        "Capacity",
                        "Error rate",
                        "Hashes"),
                List.of(chain, bits(layers.get(first), first)));
    }

    private static Drawing bits(Layer layer, int index) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        long end = Math.min(layer.bits().length(), StringLayout.BINARY_WINDOW_BYTES);
        layer.bits().read(0, end, piece -> bytes.writeBytes(piece.toBytes()));
        return new Drawing(
                "The first bytes of layer #" + index,
                "Each item sets one bit for each hash. About half are set when a layer is full.",
                new Drawing.Bitmap(0, Base64.getEncoder().encodeToString(bytes.toByteArray())));
    }
}

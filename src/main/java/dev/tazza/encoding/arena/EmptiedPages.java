package dev.tazza.encoding.arena;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The full-size arrays that have been emptied, for as long as the collector leaves them. While values change
 * size, one size class gives up pages as fast as another needs them. G1 frees such arrays only when the heap has filled,
 * so new ones would make all of the heap resident. Being weakly held, these cost nothing when memory is short.
 */
final class EmptiedPages {
    private final ArrayDeque<WeakReference<byte[]>> arrays = new ArrayDeque<>();

    void add(byte[] array) {
        while (!arrays.isEmpty() && arrays.getFirst().refersTo(null)) {
            arrays.removeFirst();
        }
        arrays.addLast(new WeakReference<>(array));
    }

    byte @Nullable [] take() {
        byte[] array = null;
        while (array == null && !arrays.isEmpty()) {
            array = arrays.removeLast().get();
        }
        return array;
    }
}

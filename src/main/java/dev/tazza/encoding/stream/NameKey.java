package dev.tazza.encoding.stream;

import dev.tazza.bytes.Slice;

/** The name of a group or a consumer, as a key. */
record NameKey(Slice text) implements RadixTree.Key {
    @Override
    public int byteAt(int index) {
        return index < text.length() ? text.at(index) : END;
    }
}

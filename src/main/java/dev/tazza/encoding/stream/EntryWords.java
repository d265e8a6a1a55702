package dev.tazza.encoding.stream;

import dev.tazza.bytes.Slice;

/** The names and values, in turn, of an entry to be added. */
public interface EntryWords {
    int count();

    Slice get(int index);

    /** Their total length. */
    default long bytes() {
        long bytes = 0;
        for (int i = 0; i < count(); i++) {
            bytes += get(i).length();
        }
        return bytes;
    }
}

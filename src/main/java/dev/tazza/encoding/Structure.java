package dev.tazza.encoding;

import dev.tazza.encoding.dict.Dict;
import org.jspecify.annotations.Nullable;

/** A value too large for its key's record, which names this object instead. */
public interface Structure {
    /** The heap that this holds, in bytes. It is asked after every change, so it must be O(1). */
    long memoryBytes();

    /** A deep copy. */
    Structure copy();

    /**
     * The oldest RDB version that has a layout for this, or 0 if version 10 has one. Expiring parts are counted apart.
     * It is asked after every change, so it must be O(1).
     */
    default int rdbVersion() {
        return 0;
    }

    /** The index by which it finds an element, if it has one, so that a lookup can be prefetched. */
    default @Nullable Dict index() {
        return null;
    }
}

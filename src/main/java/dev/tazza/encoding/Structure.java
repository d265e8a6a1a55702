package dev.tazza.encoding;

/** A value too large for its key's record, which names this object instead. */
public interface Structure {
    /** The heap that this holds, in bytes. It is asked after every change, so it must be O(1). */
    long memoryBytes();

    /** A deep copy. */
    Structure copy();
}

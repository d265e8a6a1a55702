package dev.tazza.persistence;

import dev.tazza.bytes.Slice;

/** Where the bytes of a {@link Snapshot} go. The executor thread calls it, at times in the middle of a command. */
public interface SnapshotSink {
    /** How far the sink has fallen behind. When that eases, it calls {@link Snapshots#resume()}. */
    enum Pressure {
        NONE,
        /** The walk waits. Keys that are about to change still come. */
        HOLD_WALK,
        /** Writing clients wait too. A sink that must not slow them closes the snapshot instead of saying this. */
        HOLD_WRITERS
    }

    /** The bytes are on loan. An exception fails the snapshot. */
    void write(Slice bytes);

    Pressure pressure();

    /** Everything has been written. */
    void end();

    /** Nothing more will be written, and what has been is worthless. */
    void fail(Throwable cause);
}

package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.keyspace.SavedKey;
import dev.tazza.keyspace.SnapshotWalk;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How the keys of a snapshot become bytes. An instance serves one snapshot. */
public interface SnapshotFormat {
    /** Whether {@link RdbOutput#writeString} should compress. */
    boolean compresses();

    void writeHeader(List<SnapshotWalk.Extent> extents, RdbOutput out);

    /** Makes the keys that follow belong to {@code database}. A database may be selected any number of times. */
    void writeSelect(int database, RdbOutput out);

    /** Returns the rest of a value that is too large to write at once. */
    ValueCodec.@Nullable Remainder writeKey(SavedKey key, RdbOutput out);

    /** Sees every byte on its way out, in the final order. */
    default void sending(Slice bytes) {}

    /** Comes when all else has been sent. */
    default void writeFooter(RdbOutput out) {}
}

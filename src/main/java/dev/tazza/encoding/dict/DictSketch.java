package dev.tazza.encoding.dict;

import dev.tazza.bytes.Slice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a {@link Dict}'s slots, for showing it to a person.
 *
 * @param tables the one table, or during a rehash the old and the new
 * @param migrated the share of all hashes that has moved to the new table
 */
public record DictSketch(long size, List<Table> tables, double migrated) {
    /** The slots from {@code firstHome} on. */
    public record Table(long homes, long firstHome, List<Slot> slots) {}

    /**
     * One word of a table.
     *
     * @param home where the key would lie if no other were in its way, or -1 for an empty slot
     * @param key on loan; null in an empty slot, and in one whose key has migrated
     */
    public record Slot(long home, @Nullable Slice key) {}
}

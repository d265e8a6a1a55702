package dev.tazza.persistence.rdb;

import dev.tazza.value.Value;
import org.jspecify.annotations.Nullable;

/** Reads and writes the values of one type. A codec serves one file or payload at a time and may keep scratch space. */
public interface ValueCodec<V extends Value> {
    /** Writes the elements at a cursor and returns the next cursor. A scan starts and ends at zero. */
    @FunctionalInterface
    interface ScanStep {
        long write(long cursor, RdbOutput out);
    }

    /** The rest of a value that is too large to write at once. */
    @FunctionalInterface
    interface Remainder {
        /** Writes until {@link RdbOutput#isFull()}, making some progress at least. Returns whether more is left. */
        boolean writeMore(RdbOutput out);

        /** What a scan writes, a bucket at a time. */
        static Remainder ofScan(ScanStep step) {
            long[] cursor = {0};
            return out -> {
                do {
                    cursor[0] = step.write(cursor[0], out);
                } while (cursor[0] != 0 && !out.isFull());
                return cursor[0] != 0;
            };
        }

        /** Writes the first step, and returns the rest if there is any. */
        default @Nullable Remainder begin(RdbOutput out) {
            return writeMore(out) ? this : null;
        }

        default void writeAll(RdbOutput out) {
            do {
                out.extendStep();
            } while (writeMore(out));
        }
    }

    /**
     * Fills {@code value}, which is empty and has no key, in the encoding that the present thresholds ask for. Whatever
     * a command would rely on later is checked here: order, duplicates, counts, NaN. A collection that comes out empty
     * is left so, and the caller decides what that means. Parts that have expired are kept, for the keyspace to remove.
     *
     * @throws RdbException from {@link RdbInput#corrupt}, and nothing else, however bad the bytes
     */
    void read(RdbType type, RdbInput in, V value);

    /**
     * The layout that {@link #write} gives. A file's version is settled before its first key is written, so a layout
     * newer than version 10 must be announced: by expiring parts, or by {@link dev.tazza.encoding.Structure#rdbVersion}.
     */
    RdbType typeOf(V value);

    /**
     * Writes {@code value}, without its type. One that is larger than a step returns the remainder; it is then read by
     * commands but not changed until that is done, and the codec may write other values meanwhile. Otherwise returns
     * null, and so does every value that lies within its key's record.
     */
    @Nullable
    Remainder write(V value, RdbOutput out);

    /** Writes what {@link #typeOf} has no place for, if there is any. It travels in an AUX field, which Redis skips. */
    default void writeExtras(V value, RdbOutput out) {}

    /** Applies what {@link #writeExtras} wrote to a value that has just been read. It is no more trusted than that. */
    default void readExtras(RdbInput in, V value) {}
}

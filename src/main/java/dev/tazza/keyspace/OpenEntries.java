package dev.tazza.keyspace;

import dev.tazza.value.ValueContext;
import dev.tazza.value.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The cursors that the running command holds. The first few are reused, so that most commands allocate none. */
final class OpenEntries {
    private static final int REUSED = 8;

    private final Entry[] reused = new Entry[REUSED];

    /** Cursors beyond the reused ones that were opened for writing and may yet need cleaning up. */
    private final List<Entry> extraWriters = new ArrayList<>();

    private final KeyTable nowhere;
    private final ValueContext context;
    private int open;

    OpenEntries(ValueContext context) {
        this.context = context;
        this.nowhere = new KeyTable(context.hasher(), false);
        Arrays.setAll(reused, i -> new Entry(nowhere, context));
    }

    /** A cursor that is on nothing yet. */
    Entry take() {
        return open < REUSED ? reused[open++] : new Entry(nowhere, context);
    }

    /** The cursor that is already on a record, if it is one of the reused: they share it, so both see it move. */
    Entry at(KeyTable table, long address, int hash) {
        for (int i = 0; i < open; i++) {
            if (reused[i].isAt(table, address)) {
                return reused[i];
            }
        }
        return take().moveTo(table, address, hash);
    }

    void openedForWriting(Entry entry) {
        if (!entry.writable && open == REUSED) {
            extraWriters.add(entry);
        }
        entry.writable = true;
    }

    /** Whether a collection that existed before is open for writing. */
    boolean holdsWritableCollection() {
        return Stream.concat(Arrays.stream(reused, 0, open), extraWriters.stream())
                .anyMatch(entry -> entry.writable
                        && !entry.provisional
                        && entry.exists()
                        && entry.typeId() != ValueType.STRING.id());
    }

    /** Closes every cursor, undoing the creation of any key whose change was never reported. */
    void closeAll() {
        for (int i = 0; i < open; i++) {
            close(reused[i]);
        }
        open = 0;
        if (!extraWriters.isEmpty()) {
            extraWriters.forEach(OpenEntries::close);
            extraWriters.clear();
        }
    }

    /** Drops what idle cursors still point at, so that flushed or deleted data can be collected. */
    void forget() {
        for (int i = open; i < REUSED; i++) {
            reused[i].forget(nowhere);
        }
    }

    private static void close(Entry entry) {
        if (entry.provisional && entry.exists()) {
            entry.delete();
        }
        entry.leave();
    }
}

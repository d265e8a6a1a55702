package dev.tazza.console.keys;

import dev.tazza.bytes.Slice;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stretch of a value that one page shows, as it is gathered. Positions are text, since each type has its own. */
final class Window {
    static final int MAX_ROWS = 50;

    private static final int MAX_CELL_BYTES = 256;

    /** Reading long elements may mean decompressing them, so a window ends once they come to this. */
    private static final int MAX_READ_BYTES = 1 << 20;

    /**
     * The outcome.
     *
     * @param size of the whole value, as in "3 fields"
     * @param positionName what a person may type to move the window; empty if that is only a cursor
     * @param form "rows", or one cell that is "text" or "hex"
     */
    record Contents(
            String size,
            String form,
            List<String> columns,
            List<List<Text>> rows,
            String positionName,
            String position,
            @Nullable String previous,
            @Nullable String next) {}

    private final List<List<Text>> rows = new ArrayList<>();
    private long readBytes;

    Text cell(Slice bytes) {
        readBytes += bytes.length();
        return Text.of(bytes, MAX_CELL_BYTES);
    }

    /** Returns whether there is room for another. */
    boolean add(Text... cells) {
        rows.add(List.of(cells));
        return hasRoom();
    }

    boolean hasRoom() {
        return rows.size() < MAX_ROWS && readBytes < MAX_READ_BYTES;
    }

    int size() {
        return rows.size();
    }

    /** For rows that are numbered from zero, of which {@code count} from the {@code first} have been looked at. */
    Contents numbered(long size, String noun, long first, long count, String... columns) {
        return new Contents(
                Drawings.count(size, noun),
                "rows",
                List.of(columns),
                rows,
                "index",
                Long.toString(first),
                first == 0 ? null : Long.toString(Math.max(0, first - MAX_ROWS)),
                first + count < size ? Long.toString(first + count) : null);
    }

    /** For rows that can only be walked forwards. */
    Contents walked(String size, String positionName, String position, @Nullable String next, String... columns) {
        return new Contents(size, "rows", List.of(columns), rows, positionName, position, null, next);
    }
}

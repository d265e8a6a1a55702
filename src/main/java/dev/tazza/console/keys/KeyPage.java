package dev.tazza.console.keys;

import dev.tazza.bytes.Slice;
import dev.tazza.console.access.Refusal;
import dev.tazza.console.access.Viewer;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.KeyInspector;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All that the console shows of one key. {@code withheld} says why a part is missing. */
public record KeyPage(
        KeyRow row,
        Window.@Nullable Contents contents,
        List<Drawing> drawings,
        Thresholds.@Nullable Outlook outlook,
        @Nullable String withheld) {
    private static final int NOT_FOUND = 404;

    /** By type, the command that reads all that the page shows of a value. */
    private static final Map<String, String> READERS = Map.of(
            "string",
            "get",
            "list",
            "lrange",
            "set",
            "smembers",
            "zset",
            "zrange",
            "hash",
            "hgetall",
            "stream",
            "xrange",
            "array",
            "argetrange",
            "MBbloom--",
            "bf.scandump",
            "ReJSON-RL",
            "json.get");

    /** {@code position} is where the window on the value begins, or empty for its start. */
    public static KeyPage of(Keyspace keyspace, Database db, Viewer viewer, Slice name, String position) {
        // The same answer whether or not the key is there.
        if (!viewer.visibleKeys(db.index()).test(name)) {
            throw Refusal.forbidden("This user may not read that key.");
        }
        KeyInspector key = new KeyInspector(keyspace, db);
        boolean found = key.moveTo(name);
        String reader = found ? READERS.getOrDefault(key.value().type().name(), "dump") : "";
        boolean readable = found && viewer.keysFor(reader, db.index()).test(name);
        if (!readable && !viewer.keysFor("type", db.index()).test(name)) {
            throw Refusal.forbidden("This user may run neither TYPE nor a command that reads that key, if it exists.");
        }
        if (!found) {
            throw new Refusal(NOT_FOUND, "There is no such key. It may have expired or been deleted.");
        }
        boolean withStorage = KeyRow.storageShownTo(viewer, db.index()).test(name);
        KeyRow row = KeyRow.of(key, db.nowMillis(), withStorage);
        if (!readable) {
            return new KeyPage(row, null, List.of(), null, Viewer.lacks(reader));
        }
        Value value = key.value();
        boolean withGroups = viewer.keysFor("xinfo|groups", db.index()).test(name);
        Layout layout = value.accept(new Layouts(position, db.nowMillis(), key.spareBytes(), withGroups));
        if (!withStorage) {
            String reason = "How a key is stored is shown to users who may run TTL, OBJECT and MEMORY USAGE on it.";
            return new KeyPage(row, layout.contents(), List.of(), null, reason);
        }
        List<Drawing> drawings = new ArrayList<>(layout.drawings());
        drawings.add(
                0,
                Drawings.bytes(
                        "Record",
                        "The key's cell in the database's arena. A small value lies inside it, and a large one is"
                                + " named by a number.",
                        key.cell(),
                        key.describeRecord()));
        Thresholds.Outlook outlook = Thresholds.of(value, keyspace.context().limits(), viewer.may("config|get"));
        return new KeyPage(row, layout.contents(), drawings, outlook, null);
    }
}

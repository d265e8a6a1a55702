package dev.tazza.command.hyperloglog;

import dev.tazza.encoding.hll.HyperLogLog;
import dev.tazza.keyspace.Database;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StringValue;

/** Views strings as HyperLogLogs, and refuses those that are none. */
final class Sketches {
    private Sketches() {}

    /** A view for reading, of which only the header has been checked. */
    static HyperLogLog view(StringValue string) {
        if (!HyperLogLog.hasValidHeader(string.bytes())) {
            throw new CommandError("WRONGTYPE Key is not a valid HyperLogLog string value.");
        }
        return new HyperLogLog(string.slot());
    }

    /** A view for reading, checked throughout. */
    static HyperLogLog intact(StringValue string) {
        HyperLogLog sketch = view(string);
        if (!sketch.isIntact()) {
            throw new CommandError("INVALIDOBJ Corrupted HLL object detected");
        }
        return sketch;
    }

    /** A view for changing a string that is open for writing. A new key starts out empty. */
    static HyperLogLog edit(Database db, StringValue string) {
        HyperLogLog sketch = db.isNew(string) ? new HyperLogLog(string.slot()) : intact(string);
        string.edit(0);
        if (db.isNew(string)) {
            sketch.clear();
        }
        return sketch;
    }
}

package dev.tazza.command.support;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.resp.CommandError;

/** Reads the number of a database from an argument. */
public final class DatabaseIndex {
    private DatabaseIndex() {}

    public static Database parse(Keyspace keyspace, Slice text) {
        return select(keyspace, Arguments.toLong(text, Integer.MIN_VALUE, Integer.MAX_VALUE));
    }

    /** Whether the call names a database other than the one that a cluster has. */
    public static boolean isBarred(Call call, Slice text) {
        return call.db().isClustered() && Arguments.toLong(text, Integer.MIN_VALUE, Integer.MAX_VALUE) != 0;
    }

    public static Database select(Keyspace keyspace, long index) {
        if (index < 0 || index >= keyspace.databaseCount()) {
            throw CommandError.malformed("DB index is out of range");
        }
        return keyspace.database((int) index);
    }
}

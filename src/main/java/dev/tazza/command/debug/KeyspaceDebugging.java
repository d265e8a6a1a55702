package dev.tazza.command.debug;

import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.engine.Call;
import dev.tazza.engine.ServerMode;
import dev.tazza.engine.report.DebugActions;
import dev.tazza.keyspace.ActiveExpiry;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.ExpiryMode;
import dev.tazza.keyspace.KeyTable;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.resp.CommandError;
import dev.tazza.value.ListValue;
import dev.tazza.value.Value;
import dev.tazza.value.ValueType;
import java.util.Arrays;
import java.util.function.ToLongFunction;

/** The DEBUG actions that look at keys or make them. */
public final class KeyspaceDebugging {
    private static final Event POPULATED = new Event("", ValueType.STRING);

    private final Keyspace keyspace;
    private final ActiveExpiry expiry;
    private final ServerMode mode;
    private final Settings settings;
    private final ToLongFunction<Value> serializedLength;

    public KeyspaceDebugging(
            Keyspace keyspace,
            ActiveExpiry expiry,
            ServerMode mode,
            Settings settings,
            ToLongFunction<Value> serializedLength) {
        this.keyspace = keyspace;
        this.expiry = expiry;
        this.mode = mode;
        this.settings = settings;
        this.serializedLength = serializedLength;
    }

    public void addTo(DebugActions debug) {
        debug.add("object", -3, "key", "Describes how a key is stored, even if it has expired.", this::describe);
        debug.add(
                "set-active-expire", 3, "<0 | 1>", "Stops or resumes expiry in the background.", this::setActiveExpiry);
        debug.add("set-allow-access-expired", 3, "<0 | 1>", "Keeps expired keys and fields readable.", call -> {
            mode.showsExpired(!call.arg(2).is("0"));
            call.reply().ok();
        });
        debug.add(
                "populate",
                -3,
                "count [prefix [size]]",
                "Creates the strings prefix:0, prefix:1 and so on. They are not propagated.",
                this::populate);
        debug.add("htstats", -3, "database", "Gives the size of a database's indexes.", this::indexStats);
    }

    private void describe(Call call) {
        Database db = call.db();
        Value value = keyspace.underExpiryMode(ExpiryMode.IGNORE, () -> db.peek(call.arg(2)));
        if (value == null) {
            throw CommandError.noSuchKey();
        }
        int idle = db.idleSeconds(value);
        call.reply()
                .simple("Value at:0x" + Long.toHexString(db.addressOf(value)) + " refcount:1 encoding:"
                        + value.encodingName() + " serializedlength:" + serializedLength.applyAsLong(value) + " lru:"
                        + db.accessBits(value) + " lru_seconds_idle:" + idle
                        + (value instanceof ListValue list ? list.describeNodes() : ""));
    }

    private void setActiveExpiry(Call call) {
        expiry.enable(!call.arg(2).is("0"));
        call.reply().ok();
    }

    private void populate(Call call) {
        long count = call.countArg(2);
        String prefix = call.count() > 3 ? call.arg(3).toString() : "key";
        long size = call.count() > 4
                ? call.longArg(4, 0, settings.network.protoMaxBulkLen.get(), "value is out of range, must be positive")
                : 0;
        if (count
                > (Runtime.getRuntime().maxMemory() / 2 - keyspace.usedBytes())
                        / (size + prefix.length() + Long.SIZE)) {
            throw new CommandError("OOM so many keys would not fit in the Java heap");
        }
        call.propagateNothing();
        for (long i = 0; i < count; i++) {
            Slice key = Slice.of(prefix + ":" + i);
            if (call.db().peek(key) == null) {
                Slice text = Slice.of("value:" + i);
                call.changed(
                        call.db().putString(key, size == 0 ? text : Slice.of(Arrays.copyOf(text.array(), (int) size))),
                        POPULATED);
            }
            keyspace.releaseValues();
        }
        call.reply().ok();
    }

    private void indexStats(Call call) {
        KeyTable table = keyspace.database(
                        (int) call.longArg(2, 0, keyspace.databaseCount() - 1L, "Out of range database"))
                .table();
        call.reply()
                .verbatim("[Dictionary HT]\n number of elements: " + table.size() + "\n bytes: " + table.keyIndexBytes()
                        + "\n[Expires HT]\n number of elements: " + table.expiringSize() + "\n bytes: "
                        + table.expiryIndexBytes() + "\n");
    }
}

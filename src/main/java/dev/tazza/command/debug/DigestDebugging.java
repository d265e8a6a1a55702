package dev.tazza.command.debug;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.report.DebugActions;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.ExpiryMode;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.value.Value;
import java.util.ArrayList;
import java.util.List;

/**
 * DEBUG DIGEST and DEBUG DIGEST-VALUE. A digest depends on the data and not on its encoding, so it shows whether a
 * file or a replica holds what a server does. As in Redis, it covers whether something expires but not when, counts
 * what has expired and is still there, and leaves out a stream's counters and groups.
 */
public final class DigestDebugging {
    private static final Slice KEY_EXPIRES = Slice.of("!!expire!!");

    private final Keyspace keyspace;

    public DigestDebugging(Keyspace keyspace) {
        this.keyspace = keyspace;
    }

    public void addTo(DebugActions debug) {
        debug.add("digest", 2, "", "Gives a checksum of all the data.", call -> withoutExpiry(call, this::digestAll));
        debug.add(
                "digest-value",
                -2,
                "key [key ...]",
                "Gives a checksum of each value.",
                call -> withoutExpiry(call, DigestDebugging::digestValues));
    }

    private void withoutExpiry(Call call, Command.Handler handler) {
        keyspace.underExpiryMode(ExpiryMode.IGNORE, () -> {
            handler.handle(call);
            return null;
        });
    }

    private void digestAll(Call call) {
        Digest all = new Digest();
        Digest one = new Digest();
        ValueDigest contents = new ValueDigest(one);
        for (Database db : keyspace.databases()) {
            List<Slice> keys = new ArrayList<>();
            db.forEachKey(key -> keys.add(key.copy()));
            if (!keys.isEmpty()) {
                all.append(db.index());
            }
            for (Slice key : keys) {
                digestValue(db, key, one.clear().append(key), contents);
                all.add(one);
            }
        }
        call.reply().simple(all.toHex());
    }

    private static void digestValues(Call call) {
        Digest digest = new Digest();
        ValueDigest contents = new ValueDigest(digest);
        call.reply().array(call.count() - 2L);
        for (int i = 2; i < call.count(); i++) {
            digestValue(call.db(), call.arg(i), digest.clear(), contents);
            call.reply().simple(digest.toHex());
        }
    }

    private static void digestValue(Database db, Slice key, Digest digest, ValueDigest contents) {
        Value value = db.peek(key);
        if (value == null) {
            return;
        }
        digest.append(value.type().redisNumber());
        value.accept(contents);
        if (db.expiresAtMillis(value) != Database.NO_EXPIRY) {
            digest.add(KEY_EXPIRES);
        }
    }
}

package dev.tazza.command.debug;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.hash.Field;
import dev.tazza.encoding.stream.StreamCursor;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.report.DebugActions;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.ExpiryMode;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.value.HashValue;
import dev.tazza.value.ListValue;
import dev.tazza.value.SetValue;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.StreamValue;
import dev.tazza.value.StringValue;
import dev.tazza.value.Value;
import dev.tazza.value.ValueType;
import java.util.ArrayList;
import java.util.List;

/**
 * DEBUG DIGEST and DEBUG DIGEST-VALUE. A digest depends on the data and not on its encoding, so it shows whether a
 * file or a replica holds what a server does. As in Redis, it covers whether something expires but not when, counts
 * what has expired and is still there, and leaves out a stream's counters and groups.
 */
public final class DigestDebugging {
    private static final Slice KEY_EXPIRES = Slice.of("!!expire!!");
    private static final Slice FIELD_EXPIRES = Slice.of("!!hexpire!!");

    /** Redis numbers the other types as {@link ValueType} does. */
    private static final int STREAM_TYPE_NUMBER = 6;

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
        ExpiryMode mode = keyspace.expiryMode();
        keyspace.expiryMode(ExpiryMode.IGNORE);
        try {
            handler.handle(call);
        } finally {
            keyspace.expiryMode(mode);
        }
    }

    private void digestAll(Call call) {
        Digest all = new Digest();
        Digest one = new Digest();
        Digest element = new Digest();
        for (Database db : keyspace.databases()) {
            List<Slice> keys = new ArrayList<>();
            db.forEachKey(key -> keys.add(key.copy()));
            if (!keys.isEmpty()) {
                all.append(db.index());
            }
            for (Slice key : keys) {
                digestValue(db, key, one.clear().append(key), element);
                all.add(one);
            }
        }
        call.reply().simple(all.toHex());
    }

    private static void digestValues(Call call) {
        Digest digest = new Digest();
        Digest element = new Digest();
        call.reply().array(call.count() - 2L);
        for (int i = 2; i < call.count(); i++) {
            digestValue(call.db(), call.arg(i), digest.clear(), element);
            call.reply().simple(digest.toHex());
        }
    }

    /** {@code element} is scratch space. */
    private static void digestValue(Database db, Slice key, Digest digest, Digest element) {
        Value value = db.peek(key);
        if (value == null) {
            return;
        }
        digest.append(
                value instanceof StreamValue ? STREAM_TYPE_NUMBER : value.type().id());
        if (value instanceof StringValue string) {
            digest.append(string.bytes());
        } else if (value instanceof ListValue list) {
            list.forEach(digest::append);
        } else if (value instanceof SetValue set) {
            set.forEach(digest::add);
        } else if (value instanceof SortedSetValue sortedSet) {
            digestMembers(sortedSet.all(), digest, element);
        } else if (value instanceof HashValue hash) {
            hash.forEach(field -> digest.add(digestField(field, element.clear())));
        } else {
            digestEntries(((StreamValue) value).log().entries(), digest);
        }
        if (db.expiresAtMillis(value) != Database.NO_EXPIRY) {
            digest.add(KEY_EXPIRES);
        }
    }

    private static void digestMembers(ScoredMembers.Cursor members, Digest digest, Digest element) {
        byte[] digits = new byte[Doubles.MAX_LENGTH];
        Slice score = new Slice();
        while (members.next()) {
            score.set(digits, 0, Doubles.printShortest(members.score(), digits));
            digest.add(element.clear().append(members.member()).append(score));
        }
    }

    private static Digest digestField(Field field, Digest element) {
        element.append(field.name()).append(field.value());
        return field.expires() ? element.add(FIELD_EXPIRES) : element;
    }

    private static void digestEntries(StreamCursor entries, Digest digest) {
        while (entries.next()) {
            digest.append(Slice.of(entries.id().toString().replace('-', '.')));
            for (int i = 0; i < entries.pairCount(); i++) {
                digest.append(entries.nextName()).append(entries.nextValue());
            }
        }
    }
}

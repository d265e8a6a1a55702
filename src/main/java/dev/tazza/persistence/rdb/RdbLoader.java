package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.SecuritySettings;
import dev.tazza.encoding.Sds;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.ExpiryMode;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.value.StringValue;
import dev.tazza.value.Value;
import dev.tazza.value.ValueType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads an RDB file of any {@link RdbVersion} into a keyspace, on whichever thread has that keyspace to itself. */
public final class RdbLoader {
    /** A departure from the plain way of loading. */
    public enum Option {
        /** For a replica or the base of a log, where a deletion will follow for each key that has expired. */
        KEEP_EXPIRED,
        /** A key that is there already is replaced, where it would otherwise be an error. */
        REPLACE_KEYS,
        SKIP_CHECKSUM,
        /** Errors do not name the key. */
        HIDE_KEYS
    }

    /** A key that was left out because it had expired. */
    public record DroppedKey(Database db, Slice name) {}

    /**
     * What a file held beside its keys. The libraries have not been compiled, and only so many dropped keys are named.
     */
    public record Result(
            Map<String, String> aux,
            List<Slice> libraries,
            long keysLoaded,
            long keysExpired,
            List<DroppedKey> dropped) {}

    private static final int MAX_NAMED_DROPPED_KEYS = 100_000;

    private static final int FIRST_VERSION_WITH_CHECKSUM = 5;
    private static final int MIN_KEY_BYTES = 3;
    private static final int MAX_QUOTED_BYTES = 128;
    private static final int MAX_AUX_FIELDS = 1024;
    private static final int MAX_AUX_BYTES = 4096;
    private static final int UNSTATED = -1;

    /** A database may take over the array of a string that is longer than this, so that it cannot be reused. */
    private static final int SHARED_FROM_BYTES = 1024;

    /** A stream of unknown length is believed up to this many keys. An index takes its memory only as keys arrive. */
    private static final long MAX_UNVOUCHED_KEYS = 1 << 23;

    private final RdbInput in;
    private final Keyspace keyspace;
    private final boolean keepExpired;
    private final boolean replaceKeys;
    private final boolean skipChecksum;
    private final boolean hideKeys;
    private final List<DroppedKey> dropped = new ArrayList<>();
    private final Runnable afterEachKey;
    private final Codecs codecs = new Codecs();
    private final Map<String, String> aux = new LinkedHashMap<>();
    private final List<Slice> libraries = new ArrayList<>();
    private final Sds keyBytes = new Sds();
    private final Slice key = new Slice();
    private final StringValue reusedString;
    private int version;
    private Database db;
    private long keysLoaded;
    private long keysExpired;

    // What has been said of the next key.
    private long expiresAtMillis = Database.NO_EXPIRY;
    private long idleSeconds = UNSTATED;
    private int frequency = UNSTATED;
    private byte @Nullable [] extras;

    /** {@code afterEachKey} may throw, which ends the load. */
    public RdbLoader(RdbInput in, Keyspace keyspace, Set<Option> options, Runnable afterEachKey) {
        this.in = in;
        this.keyspace = keyspace;
        this.afterEachKey = afterEachKey;
        keepExpired = options.contains(Option.KEEP_EXPIRED);
        replaceKeys = options.contains(Option.REPLACE_KEYS);
        skipChecksum = options.contains(Option.SKIP_CHECKSUM);
        hideKeys = options.contains(Option.HIDE_KEYS);
        reusedString = ValueType.STRING.create(keyspace.context());
        db = keyspace.database(0);
    }

    /**
     * Reads to the end of the checksum. The keyspace's expiry mode must be {@link ExpiryMode#IGNORE}.
     *
     * @throws RdbException for a bad file, which leaves the keyspace with a part of it
     */
    public Result load() {
        version = RdbVersion.readHeader(in);
        for (int opcode = in.readByte(); opcode != Opcode.EOF; opcode = in.readByte()) {
            readItem(opcode);
        }
        if (version >= FIRST_VERSION_WITH_CHECKSUM) {
            long actual = in.checksum();
            long stated = in.readLong();
            // A file saved with rdbchecksum off states zero.
            if (stated != actual && stated != 0 && !skipChecksum) {
                throw in.corrupt("RDB CRC error: the checksum does not match the content");
            }
        }
        return new Result(aux, libraries, keysLoaded, keysExpired, dropped);
    }

    private void readItem(int opcode) {
        switch (opcode) {
            case Opcode.EXPIRY_MILLIS -> expiresAtMillis = in.readLong();
            case Opcode.EXPIRY_SECONDS -> expiresAtMillis = in.readInt() * 1000L;
            case Opcode.IDLE -> idleSeconds = in.readLength();
            case Opcode.FREQUENCY -> frequency = in.readByte();
            case Opcode.SELECT_DB -> select(in.readLength());
            case Opcode.RESIZE_DB -> reserve(in.readLength(), in.readLength());
            case Opcode.AUX -> readAux();
            case Opcode.FUNCTION -> libraries.add(Slice.of(in.readBytes()));
            case Opcode.SLOT_INFO -> skipSlotInfo();
            case Opcode.FUNCTION_PRE_GA ->
                throw in.corrupt("Functions saved by a release candidate of Redis 7.0 are not supported");
            case Opcode.MODULE_AUX -> throw ModuleData.unsupported(in);
            case Opcode.KEY_METADATA -> {
                if (version == RdbVersion.VALKEY) {
                    skipSlotImport();
                } else {
                    ModuleData.skipKeyMetadata(in);
                }
            }
            case Opcode.HASH_TEMPLATE ->
                throw in.corrupt("The hash templates of Redis 8.10 are not supported, and the file declares some");
            default -> readKey(opcode);
        }
    }

    private void select(long index) {
        if (index < 0 || index >= keyspace.databaseCount()) {
            throw in.corrupt("The file uses database " + Long.toUnsignedString(index)
                    + ", but the setting 'databases' is " + keyspace.databaseCount());
        }
        db = keyspace.database((int) index);
    }

    private void reserve(long keys, long expiringKeys) {
        long believed = in.hasKnownLength()
                ? in.reservable(keys, MIN_KEY_BYTES)
                : Math.max(0, Math.min(keys, MAX_UNVOUCHED_KEYS));
        db.table().reserve(believed, Math.max(0, Math.min(expiringKeys, believed)));
    }

    private void skipSlotInfo() {
        in.readLength();
        in.readLength();
        in.readLength();
    }

    /** The name of a migration that was under way, and its ranges of slots. */
    private void skipSlotImport() {
        in.readString();
        for (long left = in.readCount(); left > 0; left--) {
            in.readLength();
            in.readLength();
        }
    }

    private void readAux() {
        Slice name = in.readString(keyBytes, key);
        if (Extras.isNamed(name)) {
            extras = in.readBytes();
            return;
        }
        Slice value = in.readString();
        if (aux.size() < MAX_AUX_FIELDS) {
            aux.put(name.abbreviate(MAX_AUX_BYTES), value.abbreviate(MAX_AUX_BYTES));
        }
    }

    private RdbException unreadable(int typeCode) {
        String reason = RdbType.describeUnknown(typeCode, version);
        try {
            in.readString(keyBytes, key);
            boolean ofModule = typeCode == Opcode.MODULE_VALUE_PRE_GA;
            return in.corrupt((ofModule ? ModuleData.unsupported(in).reason() : reason) + " in the key " + quotedKey());
        } catch (RdbException noKeyFollows) {
            return in.corrupt(reason);
        }
    }

    private void readKey(int typeCode) {
        RdbType type = RdbType.of(typeCode, version);
        if (type == null) {
            throw unreadable(typeCode);
        }
        in.readString(keyBytes, key);
        Value value = readValue(type);
        int longestBytes = in.takeLongestBytes();
        // A string takes over the array that it was read into.
        keyspace.noteElement(type == RdbType.STRING ? 0 : longestBytes);
        if (expiresAtMillis != Database.NO_EXPIRY && expiresAtMillis < keyspace.nowMillis() && !keepExpired) {
            if (keysExpired++ < MAX_NAMED_DROPPED_KEYS) {
                dropped.add(new DroppedKey(db, key.copy()));
            }
        } else if (!value.isExhausted()) {
            store(value);
        }
        expiresAtMillis = Database.NO_EXPIRY;
        idleSeconds = UNSTATED;
        frequency = UNSTATED;
        extras = null;
        afterEachKey.run();
    }

    private Value readValue(RdbType coded) {
        try {
            RdbType type = coded.resolve(in);
            Value value = type == RdbType.STRING ? reusedString : type.valueType.create(keyspace.context());
            ValueCodec<Value> codec = codecs.of(value);
            codec.read(type, in, value);
            if (extras != null) {
                codec.readExtras(new RdbInput(Slice.of(extras)), value);
            }
            return value;
        } catch (RdbException e) {
            throw in.corrupt(e.reason() + " in the key " + quotedKey());
        }
    }

    private void store(Value value) {
        Value stored = db.put(key, value);
        if (!db.isNew(stored) && !replaceKeys) {
            db.loaded(stored);
            throw in.corrupt("Duplicate key " + quotedKey());
        }
        if (expiresAtMillis != Database.NO_EXPIRY) {
            db.expireAt(stored, expiresAtMillis);
        }
        if (idleSeconds != UNSTATED || frequency != UNSTATED) {
            db.restoreUse(stored, idleSeconds, frequency);
        }
        db.loaded(stored);
        keyspace.releaseValues();
        keysLoaded++;
        if (reusedString.slot().length() > SHARED_FROM_BYTES) {
            reusedString.slot().store(new Sds());
        }
    }

    private String quotedKey() {
        return hideKeys ? SecuritySettings.REDACTED : Words.quote(Slice.of(key.abbreviate(MAX_QUOTED_BYTES)));
    }
}

package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.config.RdbDialect;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.hash.Field;
import dev.tazza.value.HashValue;
import org.jspecify.annotations.Nullable;

/**
 * Hashes. Each layout is a listpack, or an older form of one, or a count of fields that follow.
 *
 * <pre>
 * HASH:              | count | name | value | ...
 * HASH_METADATA:     | earliest expiry, 8 | count | 0, or 1 + expiry - earliest | name | value | ...
 * HASH_LISTPACK_EX:  | earliest expiry, 8 | listpack of name, value, and expiry or 0 |
 * VALKEY_HASH_2:     | count | name | value | expiry or -1, 8 | ...
 * </pre>
 *
 * The two layouts of the release candidates lack the earliest expiry, and their times are absolute.
 */
final class HashCodec implements ValueCodec<HashValue> {
    private static final long LATEST_MILLIS = (1L << 48) - 1;
    private static final int MIN_FIELD_BYTES = 2;
    private static final long VALKEY_NO_EXPIRY = -1;

    private final PackedEntries entries = new PackedEntries();
    private final Sds nameBytes = new Sds();
    private final Slice text = new Slice();
    private final RdbDialect written;

    HashCodec(RdbDialect written) {
        this.written = written;
    }

    @Override
    public void read(RdbType type, RdbInput in, HashValue hash) {
        if (type.sinceVersion >= RdbType.HASH_METADATA.sinceVersion) {
            hash.allowExpiry();
        }
        switch (type) {
            case HASH_LISTPACK, HASH_LISTPACK_EX_PRE_GA -> adopt(in.readListpack(), in, hash);
            case HASH_LISTPACK_EX -> {
                in.readLong();
                adopt(in.readListpack(), in, hash);
            }
            case HASH_ZIPLIST -> adopt(in.readZiplistAsListpack(), in, hash);
            case HASH_ZIPMAP -> adopt(Zipmap.readAsListpack(in), in, hash);
            case HASH_METADATA -> readFields(in, hash, readEarliest(in) - 1);
            case VALKEY_HASH_2 -> readValkeyFields(in, hash);
            default -> readFields(in, hash, 0);
        }
    }

    @Override
    public RdbType typeOf(HashValue hash) {
        if (hash.hasExpiringParts() && written == RdbDialect.VALKEY) {
            return RdbType.VALKEY_HASH_2;
        }
        if (hash.hasExpiringParts()) {
            return hash.isPacked() ? RdbType.HASH_LISTPACK_EX : RdbType.HASH_METADATA;
        }
        return hash.isPacked() && !hash.isTimed() ? RdbType.HASH_LISTPACK : RdbType.HASH;
    }

    @Override
    public @Nullable Remainder write(HashValue hash, RdbOutput out) {
        if (typeOf(hash) == RdbType.VALKEY_HASH_2) {
            out.writeLength(hash.size());
            return Remainder.ofScan((cursor, sink) -> hash.scan(cursor, field -> writeValkeyField(field, sink)))
                    .begin(out);
        }
        Field first = hash.nextToExpire();
        long earliestMillis = first == null ? Field.NO_EXPIRY : first.expiresAtMillis();
        if (first != null) {
            out.writeLong(earliestMillis);
        }
        if (hash.isPacked() && typeOf(hash) != RdbType.HASH) {
            out.writeString(hash.slot().view(text));
            return null;
        }
        out.writeLength(hash.size());
        return Remainder.ofScan((cursor, sink) -> hash.scan(cursor, field -> writeField(field, earliestMillis, sink)))
                .begin(out);
    }

    private static void writeField(Field field, long earliestMillis, RdbOutput out) {
        if (earliestMillis != Field.NO_EXPIRY) {
            out.writeLength(field.expires() ? field.expiresAtMillis() - earliestMillis + 1 : 0);
        }
        out.writeString(field.name());
        out.writeString(field.value());
    }

    private static void writeValkeyField(Field field, RdbOutput out) {
        out.writeString(field.name());
        out.writeString(field.value());
        out.writeLong(field.expires() ? field.expiresAtMillis() : VALKEY_NO_EXPIRY);
    }

    private void readValkeyFields(RdbInput in, HashValue hash) {
        long count = in.readCount();
        hash.expect(in.reservable(count, MIN_FIELD_BYTES + Long.BYTES));
        for (long i = 0; i < count; i++) {
            Slice name = in.readString(nameBytes, text);
            Slice value = Slice.of(in.readBytes());
            long millis = in.readLong();
            if (millis < VALKEY_NO_EXPIRY) {
                throw in.corrupt("Invalid expiry of a hash field");
            }
            // Valkey takes any time. One beyond the year 10889 becomes that year, and 0 would mean none.
            long expiresAtMillis =
                    millis == VALKEY_NO_EXPIRY ? Field.NO_EXPIRY : Math.max(1, Math.min(millis, LATEST_MILLIS));
            if (!hash.put(name, value, expiresAtMillis)) {
                throw duplicate(in);
            }
        }
    }

    private void readFields(RdbInput in, HashValue hash, long originMillis) {
        long count = in.readCount();
        hash.expect(in.reservable(count, MIN_FIELD_BYTES));
        for (long i = 0; i < count; i++) {
            long expiresAtMillis = hash.isTimed() ? expiry(in.readLength(), originMillis, in) : Field.NO_EXPIRY;
            if (!hash.put(in.readString(nameBytes, text), in.readString(), expiresAtMillis)) {
                throw duplicate(in);
            }
        }
    }

    private void adopt(Slice listpack, RdbInput in, HashValue hash) {
        int width = hash.isTimed() ? 3 : 2;
        Listpack pack = PackedEntries.adopt(listpack, hash.slot(), width, in);
        int count = hash.size();
        int longest = 0;
        long previousMillis = 0;
        for (int position = pack.first(); position != Listpack.NONE; position = pack.next(position)) {
            longest = Math.max(longest, pack.get(position, text).length());
            position = pack.after(position);
            longest = Math.max(longest, pack.get(position, text).length());
            if (width == 3) {
                position = pack.after(position);
                long millis = expiry(pack.isInteger(position) ? pack.integer(position) : -1, 0, in);
                if (millis < previousMillis) {
                    throw in.corrupt("The fields of a hash are not in order of expiry");
                }
                previousMillis = millis;
            }
        }
        hash.expect(count, longest);
        if (hash.isPacked() ? entries.hasDuplicates(pack, width) : hash.size() != count) {
            throw duplicate(in);
        }
    }

    private static long readEarliest(RdbInput in) {
        long millis = in.readLong();
        // One more than the latest time says that no field expires.
        if (millis < 0 || millis > LATEST_MILLIS + 1) {
            throw in.corrupt("Invalid earliest expiry of a hash");
        }
        return millis;
    }

    private static long expiry(long stored, long originMillis, RdbInput in) {
        if (stored == 0) {
            return Field.NO_EXPIRY;
        }
        if (stored < 0 || stored > LATEST_MILLIS - originMillis) {
            throw in.corrupt("Invalid expiry of a hash field");
        }
        return originMillis + stored;
    }

    private static RdbException duplicate(RdbInput in) {
        return in.corrupt("Duplicate field in a hash");
    }
}

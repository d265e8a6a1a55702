package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.RdbDialect;

/**
 * The versions of the RDB format. Redis and Valkey share those up to 11. Since then each refuses the other's, and gives
 * the same type bytes meanings of its own.
 *
 * <pre>
 * REDIS0010   Redis 7.0    written unless the data needs more
 * REDIS0011   Redis 7.2    the last that Valkey reads
 * REDIS0012   Redis 7.4    hash fields that expire
 * REDIS0013   Redis 8.6    a stream's idempotent producers
 * REDIS0014   Redis 8.8    arrays, and a stream's released entries
 * REDIS0015   Redis 8.10   hash templates, which are refused by name; all else is as in 14
 * VALKEY080   Valkey 9.0   hash fields that expire
 * </pre>
 */
public final class RdbVersion {
    public static final int USUAL = 10;
    public static final int LAST_SHARED = 11;
    public static final int FIELD_EXPIRY = 12;
    public static final int VALKEY = 80;

    static final int NEWEST_OF_REDIS = 15;

    private static final String REDIS_MAGIC = "REDIS";
    private static final String VALKEY_MAGIC = "VALKEY";
    private static final int HEADER_BYTES = 9;

    private RdbVersion() {}

    /**
     * The version to write for data that needs Redis's version {@code needed}. What Valkey has no form for is written
     * in Redis's whatever the dialect, so that a save never fails or drops a key for the sake of a preference.
     */
    public static int toWrite(int needed, RdbDialect dialect) {
        return needed == FIELD_EXPIRY && dialect == RdbDialect.VALKEY ? VALKEY : Math.max(USUAL, needed);
    }

    static boolean isReadable(int version) {
        return version <= NEWEST_OF_REDIS || version == VALKEY;
    }

    /** Whether the first five or more bytes of a file are those of an RDB file. */
    static boolean beginsHeader(Slice start) {
        return start.startsWith(Slice.of(REDIS_MAGIC))
                || start.startsWith(Slice.of(VALKEY_MAGIC.substring(0, REDIS_MAGIC.length())));
    }

    static Slice header(int version) {
        // String.format would load the locales' data, which holds up a first snapshot for 10 ms.
        String magic = version == VALKEY ? VALKEY_MAGIC : REDIS_MAGIC;
        String digits = Integer.toString(version);
        return Slice.of(magic + "0".repeat(HEADER_BYTES - magic.length() - digits.length()) + digits);
    }

    static int readHeader(RdbInput in) {
        Slice start = in.readRaw(REDIS_MAGIC.length()).copy();
        if (!beginsHeader(start)) {
            throw wrongSignature(in);
        }
        String header = start.toString() + in.readRaw(HEADER_BYTES - start.length());
        boolean ofValkey = header.startsWith(VALKEY_MAGIC);
        if (!ofValkey && !header.startsWith(REDIS_MAGIC)) {
            throw wrongSignature(in);
        }
        String digits = header.substring((ofValkey ? VALKEY_MAGIC : REDIS_MAGIC).length());
        int version = digits.matches("[0-9]+") ? Integer.parseInt(digits) : 0;
        if (version < 1 || !isReadable(version) || ofValkey != (version == VALKEY)) {
            throw in.corrupt("Can't handle RDB format version "
                    + (version > 0 ? version : Words.quote(Slice.of(digits)))
                    + (ofValkey ? " of Valkey" : ""));
        }
        return version;
    }

    private static RdbException wrongSignature(RdbInput in) {
        return in.corrupt("Wrong signature: this is not an RDB file");
    }
}

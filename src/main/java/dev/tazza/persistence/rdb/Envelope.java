package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Crc64;
import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import dev.tazza.resp.CommandError;

/**
 * What surrounds the content of a DUMP or FUNCTION DUMP payload.
 *
 * <pre>
 * | content | RDB version, 2 | CRC-64 of all before it, 8 |
 * </pre>
 */
final class Envelope {
    private static final int FOOTER_BYTES = Short.BYTES + Long.BYTES;

    private Envelope() {}

    static void seal(RdbOutput out, int version) {
        seal(out, version, 0);
    }

    /** For content whose start has already left, with the checksum {@code sentChecksum}. */
    static void seal(RdbOutput out, int version, long sentChecksum) {
        out.writeByte(version);
        out.writeByte(version >>> Byte.SIZE);
        Slice bytes = out.bytes();
        out.writeLong(Crc64.update(sentChecksum, bytes.array(), bytes.offset(), bytes.length()));
    }

    /** The payload must be long enough to have one. */
    static int version(Slice payload) {
        return LittleEndian.getUnsignedShort(payload.array(), payload.offset() + payload.length() - FOOTER_BYTES);
    }

    /** The content. */
    static RdbInput open(Slice payload, boolean verifyChecksum) {
        int contentLength = payload.length() - FOOTER_BYTES;
        if (contentLength < 0 || !RdbVersion.isReadable(version(payload)) || (verifyChecksum && !isIntact(payload))) {
            throw CommandError.malformed("DUMP payload version or checksum are wrong");
        }
        return new RdbInput(payload.sub(0, contentLength));
    }

    /** A checksum of zero says that the writer computed none. */
    private static boolean isIntact(Slice payload) {
        int checked = payload.length() - Long.BYTES;
        long checksum = LittleEndian.getLong(payload.array(), payload.offset() + checked);
        return checksum == 0 || checksum == Crc64.update(0, payload.array(), payload.offset(), checked);
    }
}

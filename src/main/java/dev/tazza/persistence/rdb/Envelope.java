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
        byte[] array = payload.array();
        int footer = payload.offset() + contentLength;
        if (contentLength < 0
                || !RdbVersion.isReadable(version(payload))
                || (verifyChecksum
                        && LittleEndian.getLong(array, footer + Short.BYTES)
                                != Crc64.update(0, array, payload.offset(), contentLength + Short.BYTES))) {
            throw CommandError.malformed("DUMP payload version or checksum are wrong");
        }
        return new RdbInput(payload.sub(0, contentLength));
    }
}

package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Crc64;
import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Lzf;
import dev.tazza.encoding.Sds;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Reads the elements of the RDB format from bytes that no one vouches for. Bad or missing bytes throw {@link
 * RdbException}, and a failing source throws {@link UncheckedIOException}. Memory is taken as bytes arrive, never on
 * the word of a length.
 */
public final class RdbInput {
    /** The length of a source that ends when it ends. */
    public static final long UNKNOWN_LENGTH = Long.MAX_VALUE;

    private static final int BUFFER_BYTES = 256 << 10;
    private static final int GROWTH = 8;

    private static final int TEXT_NAN = 253;
    private static final int TEXT_INFINITY = 254;
    private static final int TEXT_MINUS_INFINITY = 255;

    private final InputStream source;
    private final long length;
    private final byte[] buffer;
    private final byte[] digits = new byte[Longs.MAX_LENGTH];
    private final Slice loan = new Slice();
    private byte[] unpacked = {};
    private int position;
    private int limit;
    /** Where the buffer's first byte lies in the input. */
    private long bufferOffset;

    private int checksummedTo;
    private long checksum;
    private int longestBytes;

    /** Reads bytes that are all at hand, without copying them. */
    public RdbInput(Slice bytes) {
        source = InputStream.nullInputStream();
        length = bytes.length();
        buffer = bytes.array();
        position = bytes.offset();
        limit = position + bytes.length();
        bufferOffset = -position;
        checksummedTo = position;
    }

    /** Reads ahead in {@code source}, but never beyond {@code length}, which may be {@link #UNKNOWN_LENGTH}. */
    public RdbInput(InputStream source, long length) {
        this.source = source;
        this.length = length;
        buffer = new byte[(int) Math.min(BUFFER_BYTES, length)];
    }

    /** How many bytes have been consumed. */
    public long offset() {
        return bufferOffset + position;
    }

    boolean hasKnownLength() {
        return length != UNKNOWN_LENGTH;
    }

    public boolean isAtEnd() {
        return offset() == length;
    }

    /** The error to throw for bad data that has just been read. */
    public RdbException corrupt(String reason) {
        return new RdbException(offset(), reason);
    }

    /** From 0 to 255. */
    public int readByte() {
        return buffer[take(1)] & 0xFF;
    }

    /** Four bytes, the lowest first. */
    int readInt() {
        return LittleEndian.getInt(buffer, take(Integer.BYTES));
    }

    /** Eight bytes, the lowest first, as times in milliseconds are kept. */
    long readLong() {
        return LittleEndian.getLong(buffer, take(Long.BYTES));
    }

    /** Eight bytes, the highest first, as each half of a raw stream ID is kept. */
    long readBigEndianLong() {
        return Long.reverseBytes(readLong());
    }

    /** May be NaN. */
    double readBinaryDouble() {
        return Double.longBitsToDouble(readLong());
    }

    /** A score as files before version 8 have it. NaN stands for itself and for text that is no number. */
    double readTextDouble() {
        int textLength = readByte();
        return switch (textLength) {
            case TEXT_NAN -> Double.NaN;
            case TEXT_INFINITY -> Double.POSITIVE_INFINITY;
            case TEXT_MINUS_INFINITY -> Double.NEGATIVE_INFINITY;
            default -> Doubles.parse(readRaw(textLength));
        };
    }

    /** Any unsigned 64-bit number in the encoding of a length. */
    long readLength() {
        return readLength(readByte());
    }

    /** A number of things that follow, each at least a byte long. Reserve room only for {@link #reservable} of them. */
    long readCount() {
        long count = readLength();
        requireRemaining(count);
        return count;
    }

    /** For how many of {@code count} announced things, of {@code bytesEach} or more, room may be made in advance. */
    long reservable(long count, int bytesEach) {
        long vouchedBytes = hasKnownLength() ? length - offset() : BUFFER_BYTES;
        return Math.max(0, Math.min(count, vouchedBytes / bytesEach));
    }

    /** A string in any of its forms, on loan until the next read. */
    public Slice readString() {
        return readString(readByte());
    }

    /** Lends {@code receiver} a string in pieces, of which only the last is shorter. It is whole only if compressed. */
    void readString(int pieceBytes, Consumer<Slice> receiver) {
        int prefix = readByte();
        if (prefix >= Prefix.INT_8) {
            Slice whole = readString(prefix);
            for (int left = whole.length(); left > 0; left -= pieceBytes) {
                int from = whole.length() - left;
                receiver.accept(whole.sub(from, from + Math.min(pieceBytes, left)));
            }
            return;
        }
        long count = readLength(prefix);
        requireRemaining(count);
        for (long left = count; left > 0; left -= pieceBytes) {
            receiver.accept(readRaw(Math.min(pieceBytes, left)));
        }
    }

    private Slice readString(int prefix) {
        return switch (prefix) {
            case Prefix.INT_8 -> print((byte) readByte());
            case Prefix.INT_16 -> print(LittleEndian.getShort(buffer, take(Short.BYTES)));
            case Prefix.INT_32 -> print(readInt());
            case Prefix.LZF -> readCompressed();
            default -> readRaw(readLength(prefix));
        };
    }

    /** Points {@code into} at a string that outlasts the next read. A short one is copied to {@code holder}. */
    Slice readString(Sds holder, Slice into) {
        Slice string = readString();
        if (string.length() > BUFFER_BYTES) {
            return into.set(string);
        }
        holder.assign(string);
        return holder.view(into);
    }

    /** A string in an array that is the caller's to keep. A large one is not copied. */
    byte[] readBytes() {
        return keep(readString());
    }

    /** The string that was read last, in an array that is the caller's to keep. A large one is not copied. */
    public byte[] keep(Slice string) {
        return string.length() > BUFFER_BYTES && string.array() != buffer ? string.array() : string.toBytes();
    }

    /** A string that holds a listpack whose structure is sound, on loan until the next read. It may be empty. */
    Slice readListpack() {
        Slice bytes = readString();
        if (!Listpack.isValid(bytes)) {
            throw corrupt("Malformed listpack");
        }
        return bytes;
    }

    /** A string that holds a ziplist, as a listpack of the same elements, on loan until the next read. */
    Slice readZiplistAsListpack() {
        Sds listpack = Ziplist.toListpack(readString());
        if (listpack == null) {
            throw corrupt("Malformed ziplist");
        }
        listpack.trim();
        return listpack.view(loan);
    }

    /** The next {@code count} bytes as they are, on loan until the next read. */
    public Slice readRaw(long count) {
        if (count >= 0 && count <= Math.max(BUFFER_BYTES, limit - position)) {
            return loan.set(buffer, take((int) count), (int) count);
        }
        requireRemaining(count);
        int total = arrayLength(count);
        longestBytes = Math.max(longestBytes, total);
        byte[] bytes = new byte[(int) reservable(total, 1)];
        for (int filled = 0; filled < total; ) {
            bytes = withRoom(bytes, filled + 1L, total);
            int part = Math.min(BUFFER_BYTES, bytes.length - filled);
            System.arraycopy(buffer, take(part), bytes, filled, part);
            filled += part;
        }
        return loan.set(bytes, 0, total);
    }

    /** The longest string since the last call that needed an array of its own, or 0. */
    int takeLongestBytes() {
        int longest = longestBytes;
        longestBytes = 0;
        return longest;
    }

    /** The checksum of everything consumed so far. */
    long checksum() {
        checksum = Crc64.update(checksum, buffer, checksummedTo, position - checksummedTo);
        checksummedTo = position;
        return checksum;
    }

    private long readLength(int prefix) {
        if (prefix < Prefix.LENGTH_14) {
            return prefix;
        }
        if (prefix < Prefix.LENGTH_32) {
            return ((long) (prefix - Prefix.LENGTH_14) << Byte.SIZE) | readByte();
        }
        return switch (prefix) {
            case Prefix.LENGTH_32 -> Integer.toUnsignedLong(Integer.reverseBytes(readInt()));
            case Prefix.LENGTH_64 -> readBigEndianLong();
            default -> throw corrupt("Unknown length encoding " + prefix);
        };
    }

    private Slice readCompressed() {
        long packedLength = readCount();
        int plainLength = arrayLength(readLength());
        if (plainLength == 0 || plainLength / Lzf.MAX_EXPANSION > packedLength) {
            throw corrupt("Impossible length of an LZF string");
        }
        if (plainLength > BUFFER_BYTES) {
            return readLongCompressed(packedLength, plainLength);
        }
        Slice packed = readRaw(packedLength);
        if (plainLength > unpacked.length) {
            unpacked = new byte[Math.min(BUFFER_BYTES, 2 * plainLength)];
        }
        if (!Lzf.decompress(packed, unpacked, 0, plainLength)) {
            throw corrupt("Malformed LZF string");
        }
        return loan.set(unpacked, 0, plainLength);
    }

    /** Unpacks the block as it passes through the buffer, so that only the text is ever whole. */
    private Slice readLongCompressed(long packedLength, int plainLength) {
        longestBytes = Math.max(longestBytes, plainLength);
        byte[] plain = {};
        int filled = 0;
        for (long left = packedLength; left > 0; ) {
            Slice part = readRaw(Math.min(left, BUFFER_BYTES));
            int whole = Lzf.wholeItems(part);
            position -= part.length() - whole;
            left -= whole;
            plain = withRoom(plain, filled + (long) whole * Lzf.MAX_EXPANSION, plainLength);
            filled = whole == 0 ? -1 : Lzf.decompress(part.sub(0, whole), plain, 0, filled, plain.length);
            if (filled < 0) {
                break;
            }
        }
        if (filled != plainLength) {
            throw corrupt("Malformed LZF string");
        }
        return loan.set(plain, 0, plainLength);
    }

    /** Grows towards {@code total} in steps of eight, so that the last step copies an eighth and not a half. */
    private static byte[] withRoom(byte[] bytes, long needed, int total) {
        if (Math.min(needed, total) <= bytes.length) {
            return bytes;
        }
        int size = total;
        while (size / GROWTH >= needed) {
            size /= GROWTH;
        }
        return Arrays.copyOf(bytes, size);
    }

    private Slice print(long number) {
        return loan.set(digits, 0, Longs.print(number, digits, 0));
    }

    private int arrayLength(long count) {
        if (count < 0 || count > Sds.MAX_LENGTH) {
            throw corrupt("A string of " + Long.toUnsignedString(count) + " bytes is too long");
        }
        return (int) count;
    }

    private void requireRemaining(long count) {
        if (count < 0 || count > length - offset()) {
            throw corrupt("Unexpected end of data");
        }
    }

    /** Consumes {@code count} bytes, which fit the buffer, and returns where in it they start. */
    private int take(int count) {
        if (limit - position < count) {
            refill(count);
        }
        position += count;
        return position - count;
    }

    private void refill(int count) {
        requireRemaining(count);
        checksum();
        System.arraycopy(buffer, position, buffer, 0, limit - position);
        bufferOffset += position;
        limit -= position;
        position = 0;
        checksummedTo = 0;
        try {
            while (limit < count) {
                int read = source.read(buffer, limit, (int) Math.min(buffer.length, length - bufferOffset) - limit);
                if (read < 0) {
                    throw corrupt("Unexpected end of data");
                }
                limit += read;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package dev.tazza.encoding;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import java.util.Arrays;

/**
 * Raw LZF blocks, as RDB files and quicklist nodes hold them. A block is a run of two kinds of item:
 *
 * <pre>
 * 000LLLLL  bytes ...             L + 1 literal bytes
 * LLLDDDDD  DDDDDDDD              L + 2 bytes (L from 1 to 6), repeated from D + 1 bytes back
 * 111DDDDD  LLLLLLLL  DDDDDDDD    L + 9 bytes, likewise
 *
 * "abababab" is   01 61 62   80 01
 * </pre>
 *
 * <p>An instance holds the compressor's table, so it serves one thread. Equal input gives equal output.
 */
public final class Lzf {
    /** What {@link #compress} gives when the block would not fit. */
    public static final int TOO_LONG = -1;

    /** No block unpacks to more than this many times its length, so a claimed size can be checked before allocating. */
    public static final int MAX_EXPANSION = 88;

    private static final int MAX_LITERALS = 32;
    private static final int MIN_MATCH = 3;
    private static final int LONG_MATCH = 7;
    private static final int MAX_MATCH = 2 + LONG_MATCH + 0xFF;
    private static final int MAX_DISTANCE = 1 << 13;
    private static final int LENGTH_SHIFT = 5;
    private static final int TABLE_BITS = 13;

    /** After this many misses in a row the search takes longer strides, so that noise is given up on quickly. */
    private static final int MISSES_PER_STRIDE = 64;

    /** Where each hash was last seen, counted over all the input so far: that spares clearing it for each block. */
    private final int[] lastSeen = new int[1 << TABLE_BITS];

    private int bytesSeen = 1;

    /** Packs {@code source} at {@code at} in at most {@code room} bytes. Returns how many, or {@link #TOO_LONG}. */
    public int compress(Slice source, byte[] target, int at, int room) {
        byte[] in = source.array();
        int start = source.offset();
        int end = start + source.length();
        int bias = claim(source.length()) - start;
        int limit = at + room;
        int out = at;
        int literalsFrom = start;
        for (int position = start; position <= end - Integer.BYTES; ) {
            int triple = tripleAt(in, position);
            int slot = (triple * 0x9E3779B1) >>> (Integer.SIZE - TABLE_BITS);
            long distance = (long) (position + bias) - lastSeen[slot];
            lastSeen[slot] = position + bias;
            if (distance > Math.min(MAX_DISTANCE, position - start)
                    || tripleAt(in, position - (int) distance) != triple) {
                position += 1 + Math.min((position - literalsFrom) / MISSES_PER_STRIDE, Integer.BYTES - 1);
                continue;
            }
            int length = matchLength(in, position - (int) distance, position, Math.min(MAX_MATCH, end - position));
            if (packedSize(position - literalsFrom) + (length - 2 < LONG_MATCH ? 2 : 3) > limit - out) {
                return TOO_LONG;
            }
            out = writeLiterals(in, literalsFrom, position, target, out);
            out = writeMatch(length, (int) distance, target, out);
            position += length;
            literalsFrom = position;
        }
        return packedSize(end - literalsFrom) > limit - out
                ? TOO_LONG
                : writeLiterals(in, literalsFrom, end, target, out) - at;
    }

    /** Unpacks an untrusted block at {@code at}. Returns whether it was sound and gave exactly {@code length} bytes. */
    public static boolean decompress(Slice block, byte[] target, int at, int length) {
        return decompress(block, target, at, at, at + length) == at + length;
    }

    /** How many bytes at the start of {@code part} of a block are whole items. */
    public static int wholeItems(Slice part) {
        int whole = 0;
        while (whole < part.length()) {
            int control = part.at(whole) & 0xFF;
            int count = control >>> LENGTH_SHIFT;
            int itemBytes = count == 0 ? 2 + control : count == LONG_MATCH ? 3 : 2;
            if (itemBytes > part.length() - whole) {
                break;
            }
            whole += itemBytes;
        }
        return whole;
    }

    /**
     * Unpacks whole, untrusted items at {@code from}, for a block whose text begins {@code at}. Returns where they end,
     * or a negative number if they are unsound or pass {@code limit}.
     */
    public static int decompress(Slice items, byte[] target, int at, int from, int limit) {
        byte[] in = items.array();
        int position = items.offset();
        int end = position + items.length();
        int out = from;
        while (position < end) {
            int control = in[position++] & 0xFF;
            int count = control >>> LENGTH_SHIFT;
            if (count == 0) {
                count = control + 1;
                if (count > end - position || count > limit - out) {
                    return -1;
                }
                System.arraycopy(in, position, target, out, count);
                position += count;
            } else {
                if (end - position < (count == LONG_MATCH ? 2 : 1)) {
                    return -1;
                }
                count += count == LONG_MATCH ? 2 + (in[position++] & 0xFF) : 2;
                int distance = 1 + ((control & (MAX_LITERALS - 1)) << Byte.SIZE | (in[position++] & 0xFF));
                if (distance > out - at || count > limit - out) {
                    return -1;
                }
                repeat(target, out - distance, out, count);
            }
            out += count;
        }
        return out;
    }

    /** Numbers the next {@code length} bytes of input and returns the first number. */
    private int claim(int length) {
        if (length > Integer.MAX_VALUE - bytesSeen) {
            Arrays.fill(lastSeen, 0);
            bytesSeen = 1;
        }
        bytesSeen += length;
        return bytesSeen - length;
    }

    private static int tripleAt(byte[] in, int position) {
        return LittleEndian.getInt(in, position) << Byte.SIZE;
    }

    private static int matchLength(byte[] in, int earlier, int position, int maxLength) {
        int length = MIN_MATCH;
        for (; length + Long.BYTES <= maxLength; length += Long.BYTES) {
            long difference = LittleEndian.getLong(in, earlier + length) ^ LittleEndian.getLong(in, position + length);
            if (difference != 0) {
                return length + Long.numberOfTrailingZeros(difference) / Byte.SIZE;
            }
        }
        while (length < maxLength && in[earlier + length] == in[position + length]) {
            length++;
        }
        return length;
    }

    private static long packedSize(long literals) {
        return literals + (literals + MAX_LITERALS - 1) / MAX_LITERALS;
    }

    private static int writeLiterals(byte[] in, int from, int to, byte[] target, int at) {
        int out = at;
        for (int next = from; next < to; ) {
            int count = Math.min(MAX_LITERALS, to - next);
            target[out] = (byte) (count - 1);
            System.arraycopy(in, next, target, out + 1, count);
            next += count;
            out += 1 + count;
        }
        return out;
    }

    private static int writeMatch(int length, int distance, byte[] target, int at) {
        int out = at;
        int code = Math.min(length - 2, LONG_MATCH);
        target[out++] = (byte) (code << LENGTH_SHIFT | (distance - 1) >>> Byte.SIZE);
        if (code == LONG_MATCH) {
            target[out++] = (byte) (length - 2 - LONG_MATCH);
        }
        target[out++] = (byte) (distance - 1);
        return out;
    }

    /** A match may overlap what it writes. What has been copied then repeats, so each step can be twice the last. */
    private static void repeat(byte[] bytes, int from, int to, int count) {
        for (int done = 0; done < count; ) {
            int step = Math.min(count - done, to + done - from);
            System.arraycopy(bytes, from, bytes, to + done, step);
            done += step;
        }
    }
}

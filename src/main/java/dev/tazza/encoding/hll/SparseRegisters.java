package dev.tazza.encoding.hll;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.encoding.Region;
import java.util.StringJoiner;

/**
 * The registers of a {@link HyperLogLog} that has seen few elements, as runs of equal rank.
 *
 * <pre>
 * 00nnnnnn             n + 1 zeros, up to 64
 * 01nnnnnn nnnnnnnn    n + 1 zeros, up to 16,384
 * 1rrrrrnn             n + 1 registers, up to 4, of rank r + 1, up to 32
 *
 * 43 e7 | 84 | 7c 16   1,000 zeros, one register of rank 2, 15,383 zeros
 * </pre>
 *
 * <p>Raising a register splits its run in up to three, and then joins neighbours of equal rank. Raising register 1,001
 * of the example to rank 2:
 *
 * <pre>
 * 43 e7 | 84 | 84 | 7c 15     split: the register leaves the front of its zeros, and 15,382 stay
 * 43 e7 | 85      | 7c 15     joined: two registers of rank 2
 * </pre>
 *
 * <p>The same registers can be written in several ways. Runs are split and joined where Redis would do it, so that the
 * same elements give the same bytes.
 */
final class SparseRegisters {
    /** What came of raising a register. */
    enum Outcome {
        UNCHANGED,
        RAISED,
        /** Nothing changed, because the rank or the string would be too large. */
        NO_ROOM
    }

    /** Receives a run: its first register, their number and their rank. */
    @FunctionalInterface
    interface RunVisitor {
        void run(int first, int length, int rank);
    }

    private static final int RANKED = 0x80;
    private static final int LONG_ZEROS = 0x40;
    private static final int MAX_SHORT_ZEROS = 64;
    private static final int MAX_RANKED_RUN = 4;
    private static final int MAX_RANK = 32;
    /** After a change, so many steps of joining are taken, starting from the run before it. */
    private static final int JOINING_STEPS = 5;

    private static final long EACH_BYTE = 0x0101010101010101L;
    private static final long EVEN_BYTES = 0x00FF00FF00FF00FFL;
    private static final long EACH_SHORT = 0x0001000100010001L;

    private final Region region;
    // Where seek stopped: the offsets of a run and of the one before it, and the run's first register.
    private int position;
    private int previous;
    private int first;

    SparseRegisters(Region region) {
        this.region = region;
    }

    void clear() {
        region.resize(HyperLogLog.HEADER_BYTES + 2);
        write(HyperLogLog.HEADER_BYTES, HyperLogLog.REGISTERS, 0);
    }

    boolean isIntact() {
        seek(HyperLogLog.REGISTERS);
        return position == region.length() && first == HyperLogLog.REGISTERS;
    }

    /** Zero if the runs are damaged and do not reach it. */
    int get(int register) {
        return seek(register) ? rankAt(position) : 0;
    }

    Outcome raise(int register, int rank, long maxBytes) {
        seek(register);
        int present = rankAt(position);
        if (rank <= present) {
            return Outcome.UNCHANGED;
        }
        int before = register - first;
        int after = lengthAt(position) - before - 1;
        int oldBytes = bytesAt(position);
        int newBytes = bytesFor(before, present) + 1 + bytesFor(after, present);
        if (rank > MAX_RANK || (newBytes > oldBytes && region.length() + newBytes - oldBytes > maxBytes)) {
            return Outcome.NO_ROOM;
        }
        region.splice(position, oldBytes, newBytes);
        write(write(write(position, before, present), 1, rank), after, present);
        joinFrom(previous);
        return Outcome.RAISED;
    }

    void forEachRun(RunVisitor visitor) {
        byte[] array = region.array();
        int end = region.offset() + region.length();
        int register = 0;
        for (int at = region.offset() + HyperLogLog.HEADER_BYTES; at < end; at += bytesOf(array[at])) {
            int length = lengthOf(array, at);
            visitor.run(register, length, rankOf(array[at]));
            register += length;
        }
    }

    void mergeInto(byte[] ranks) {
        forEachRun((start, length, rank) -> {
            for (int register = start; rank > 0 && register < start + length; register++) {
                ranks[register] = (byte) Math.max(ranks[register], rank);
            }
        });
    }

    String describe() {
        StringJoiner runs = new StringJoiner(" ");
        for (int at = HyperLogLog.HEADER_BYTES; at < region.length(); at += bytesAt(at)) {
            runs.add((rankAt(at) > 0 ? "v:" + rankAt(at) + "," : bytesAt(at) == 1 ? "z:" : "Z:") + lengthAt(at));
        }
        return runs.toString();
    }

    /** Moves to the run that holds {@code register}, or as far as whole runs go if none does. Returns which it was. */
    private boolean seek(int register) {
        skipWordsBefore(register);
        byte[] array = region.array();
        int start = region.offset();
        int end = region.length();
        while (position < end && position + bytesOf(array[start + position]) <= end) {
            int next = first + lengthOf(array, start + position);
            if (next > register) {
                return true;
            }
            previous = position;
            position += bytesOf(array[start + position]);
            first = next;
        }
        return false;
    }

    /** Seeking is nearly the whole cost of a sparse PFADD, so most of the way is covered eight bytes at a time. */
    private void skipWordsBefore(int register) {
        byte[] array = region.array();
        int start = region.offset();
        int lastWord = start + region.length() - Long.BYTES;
        int at = start + HyperLogLog.HEADER_BYTES;
        int lastRunBytes = 0;
        int passed = 0;
        while (at <= lastWord) {
            long word = LittleEndian.getLong(array, at);
            long leads = leadsOfLongRuns(word);
            // A long run that begins in the last byte is left for the next word.
            int unused = 0;
            int length;
            if (leads == 0) {
                length = registersIn(word, 0);
            } else {
                unused = (int) (leads >>> (Long.SIZE - 1));
                leads <<= unused * Byte.SIZE;
                length = registersIn(word << (unused * Byte.SIZE), leads) - unused;
            }
            if (passed + length > register) {
                break;
            }
            passed += length;
            at += Long.BYTES - unused;
            lastRunBytes = 1 + (int) ((leads << Byte.SIZE) >>> (Long.SIZE - 1));
        }
        position = at - start;
        previous = position - lastRunBytes;
        first = passed;
    }

    /**
     * A mask of the bytes that begin a two-byte run, in a word that begins with a run. A second byte may look like a
     * first, so within each stretch of such bytes only every other one counts. Adding one to the start of a stretch
     * carries through it, which tells the stretches that start at an even byte from the rest.
     */
    private static long leadsOfLongRuns(long word) {
        long alike = ((word >>> 6) & ~(word >>> 7) & EACH_BYTE) * 0xFF;
        if (alike == 0) {
            return 0;
        }
        long evenStarts = alike & ~(alike << Byte.SIZE) & EACH_SHORT;
        long oddStretches = alike & (alike + evenStarts);
        return alike & (oddStretches ^ EVEN_BYTES);
    }

    /**
     * The registers in a word of whole runs, without a step for each. A run stores its length less one, so the sum is
     * the number of runs and their length bits: the low two of a ranked run, the low six of short zeros, and of long
     * zeros all of the second byte and 256 times the low six of the first. Each byte's top bit picks its mask.
     *
     * <pre>
     * bytes   43  e7  84  05  8b  00  01  80        seven runs
     * leads   ff  00  00  00  00  00  00  00
     * adds   768 231   0   5   3   0   1   0        7 + 1,008 = 1,015 registers
     * </pre>
     */
    private static int registersIn(long word, long leads) {
        long seconds = leads << Byte.SIZE;
        long ranked = (word >>> 7) & EACH_BYTE;
        long lengthBits = EACH_BYTE * (MAX_SHORT_ZEROS - 1) - ranked * (MAX_SHORT_ZEROS - MAX_RANKED_RUN);
        int runs = Long.BYTES - Long.bitCount(leads) / Byte.SIZE;
        return runs
                + sumOfBytes(word & ((lengthBits & ~leads) | seconds))
                + (sumOfBytes(word & lengthBits & leads) << Byte.SIZE);
    }

    private static int sumOfBytes(long word) {
        long pairs = (word & EVEN_BYTES) + ((word >>> Byte.SIZE) & EVEN_BYTES);
        return (int) ((pairs * EACH_SHORT) >>> (Long.SIZE - Short.SIZE));
    }

    private void joinFrom(int start) {
        int at = start;
        for (int step = 0; step < JOINING_STEPS && at + 1 < region.length(); step++) {
            int rank = rankAt(at);
            int joined = rank > 0 && rank == rankAt(at + 1) ? lengthAt(at) + lengthAt(at + 1) : Integer.MAX_VALUE;
            if (joined <= MAX_RANKED_RUN) {
                region.splice(at, 2, 1);
                write(at, joined, rank);
            } else {
                at += bytesAt(at);
            }
        }
    }

    /** Writes a run, unless it is empty, and returns the position after it. */
    private int write(int at, int length, int rank) {
        int bytes = bytesFor(length, rank);
        int index = region.offset() + at;
        if (bytes == 2) {
            region.array()[index] = (byte) (LONG_ZEROS | ((length - 1) >>> Byte.SIZE));
            region.array()[index + 1] = (byte) (length - 1);
        } else if (bytes == 1) {
            region.array()[index] = (byte) ((rank == 0 ? 0 : RANKED | ((rank - 1) << 2)) | (length - 1));
        }
        return at + bytes;
    }

    private int rankAt(int at) {
        return rankOf(region.array()[region.offset() + at]);
    }

    private int lengthAt(int at) {
        return lengthOf(region.array(), region.offset() + at);
    }

    private int bytesAt(int at) {
        return bytesOf(region.array()[region.offset() + at]);
    }

    private static int bytesFor(int length, int rank) {
        return length == 0 ? 0 : rank == 0 && length > MAX_SHORT_ZEROS ? 2 : 1;
    }

    private static int bytesOf(byte lead) {
        return lead >= LONG_ZEROS ? 2 : 1;
    }

    private static int rankOf(byte lead) {
        return (lead & RANKED) == 0 ? 0 : ((lead >> 2) & (MAX_RANK - 1)) + 1;
    }

    private static int lengthOf(byte[] array, int index) {
        byte lead = array[index];
        if (lead >= LONG_ZEROS) {
            return (((lead - LONG_ZEROS) << Byte.SIZE) | (array[index + 1] & 0xFF)) + 1;
        }
        return ((lead & RANKED) == 0 ? lead : lead & (MAX_RANKED_RUN - 1)) + 1;
    }
}

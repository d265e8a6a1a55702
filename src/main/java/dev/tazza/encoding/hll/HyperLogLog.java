package dev.tazza.encoding.hll;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.MurmurHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.Region;
import java.util.Arrays;
import java.util.List;

/**
 * An estimate of how many distinct elements were added, as a flyweight over a string in Redis's format.
 *
 * <pre>
 * 0      4          5        8                     16
 * | HYLL | encoding | unused | count, little-endian | registers, dense (0) or {@link SparseRegisters sparse} (1)
 * </pre>
 *
 * <p>The low 14 bits of an element's hash choose one of 16,384 registers. The register keeps the highest rank that it
 * has seen, where the rank is one more than the zeros at the low end of the other 50 bits. The count is a cache, stale
 * while its top bit is set.
 *
 * <p>Dense registers take six bits each, from the low bits of a byte up: four to three bytes, 12,288 bytes in all.
 *
 * <p>Clients can write any bytes into the string, so check {@link #hasValidHeader} and {@link #isIntact} first.
 */
public final class HyperLogLog {
    public static final int REGISTERS = 1 << 14;

    static final int HEADER_BYTES = 16;
    static final int RANK_BITS = Long.SIZE - 14;

    private static final int MAGIC = 'H' | 'Y' << 8 | 'L' << 16 | 'L' << 24;
    private static final int ENCODING_OFFSET = 4;
    private static final int COUNT_OFFSET = 8;
    private static final byte DENSE = 0;
    private static final byte SPARSE = 1;
    private static final int REGISTER_BITS = 6;
    private static final int REGISTER_MASK = (1 << REGISTER_BITS) - 1;
    private static final int GROUP_REGISTERS = 4;
    private static final int GROUP_BYTES = 3;
    private static final int DENSE_BYTES = HEADER_BYTES + REGISTERS / GROUP_REGISTERS * GROUP_BYTES;
    private static final long HASH_SEED = 0xadc83b19L;

    private final Region region;

    public HyperLogLog(Region region) {
        this.region = region;
    }

    /** Whether {@code bytes} begin as a HyperLogLog does and, if that says dense, have the length of one. */
    public static boolean hasValidHeader(Slice bytes) {
        return bytes.length() >= HEADER_BYTES
                && LittleEndian.getInt(bytes.array(), bytes.offset()) == MAGIC
                && (bytes.at(ENCODING_OFFSET) == SPARSE
                        || (bytes.at(ENCODING_OFFSET) == DENSE && bytes.length() == DENSE_BYTES));
    }

    /** The estimate for registers that are given a byte each. */
    public static long estimate(byte[] ranks) {
        int[] histogram = new int[REGISTER_MASK + 1];
        for (byte rank : ranks) {
            histogram[rank]++;
        }
        return Cardinality.estimate(histogram);
    }

    /** Makes this an empty, sparse one, whatever the region held. */
    public void clear() {
        region.resize(HEADER_BYTES);
        LittleEndian.putLong(region.array(), region.offset(), MAGIC | (long) SPARSE << Integer.SIZE);
        cacheCount(0);
        sparse().clear();
    }

    public boolean isSparse() {
        return region.array()[region.offset() + ENCODING_OFFSET] == SPARSE;
    }

    /** Whether there is exactly one value for each register. */
    public boolean isIntact() {
        return !isSparse() || sparse().isIntact();
    }

    /** Returns whether a register changed. A sparse string turns dense rather than grow past the limit. */
    public boolean add(Slice element, long maxSparseBytes) {
        long hash = MurmurHash.hash(element, HASH_SEED);
        return raise(registerOf(hash), rankOf(hash), maxSparseBytes);
    }

    /** Whether adding {@code element} would change nothing. This is safe to ask before {@link #isIntact}. */
    public boolean covers(Slice element) {
        long hash = MurmurHash.hash(element, HASH_SEED);
        int register = registerOf(hash);
        return rankOf(hash)
                <= (isSparse() ? sparse().get(register) : denseRank(region.array(), region.offset(), register));
    }

    /** Raises each register to its byte of {@code ranks}. */
    public void raiseAll(byte[] ranks, long maxSparseBytes) {
        for (int register = 0; register < REGISTERS; register++) {
            if (ranks[register] != 0) {
                raise(register, ranks[register], maxSparseBytes);
            }
        }
    }

    /** Raises each byte of {@code ranks} to its register. */
    public void mergeInto(byte[] ranks) {
        if (isSparse()) {
            sparse().mergeInto(ranks);
            return;
        }
        byte[] array = region.array();
        int offset = region.offset();
        for (int register = 0; register < REGISTERS; register++) {
            ranks[register] = (byte) Math.max(ranks[register], denseRank(array, offset, register));
        }
    }

    /** Every register, a byte each. */
    public byte[] ranks() {
        byte[] ranks = new byte[REGISTERS];
        mergeInto(ranks);
        return ranks;
    }

    /** Works out the estimate, without regard to the cache. */
    public long estimate() {
        int[] histogram = new int[REGISTER_MASK + 1];
        if (isSparse()) {
            sparse().forEachRun((first, length, rank) -> histogram[rank] += length);
        } else {
            countDenseRanks(histogram);
        }
        return Cardinality.estimate(histogram);
    }

    /** Negative while it is stale. */
    public long cachedCount() {
        return LittleEndian.getLong(region.array(), region.offset() + COUNT_OFFSET);
    }

    public void cacheCount(long count) {
        LittleEndian.putLong(region.array(), region.offset() + COUNT_OFFSET, count);
    }

    public void markCountStale() {
        cacheCount(cachedCount() | Long.MIN_VALUE);
    }

    /** Returns whether it was sparse. */
    public boolean makeDense() {
        if (!isSparse()) {
            return false;
        }
        byte[] ranks = ranks();
        region.resize(DENSE_BYTES);
        Arrays.fill(region.array(), region.offset() + HEADER_BYTES, region.offset() + DENSE_BYTES, (byte) 0);
        region.array()[region.offset() + ENCODING_OFFSET] = DENSE;
        raiseAll(ranks, 0);
        return true;
    }

    /** The header, and the registers as one part. */
    public List<Part> describe() {
        return List.of(
                Part.header("magic", 0, ENCODING_OFFSET, "HYLL"),
                Part.header("encoding", ENCODING_OFFSET, 1, isSparse() ? "sparse" : "dense"),
                Part.unused("reserved", ENCODING_OFFSET + 1, COUNT_OFFSET - ENCODING_OFFSET - 1),
                Part.header("cached count", COUNT_OFFSET, Long.BYTES, cachedCount() < 0 ? "stale" : cachedCount()),
                Part.of(
                        Part.Role.INDEX,
                        "registers",
                        HEADER_BYTES,
                        region.length() - HEADER_BYTES,
                        isSparse() ? "as runs" : "six bits each"));
    }

    /** The runs of a sparse one, in the notation of PFDEBUG DECODE. */
    public String describeRuns() {
        return sparse().describe();
    }

    private boolean raise(int register, int rank, long maxSparseBytes) {
        if (isSparse()) {
            SparseRegisters.Outcome outcome = sparse().raise(register, rank, maxSparseBytes);
            if (outcome != SparseRegisters.Outcome.NO_ROOM) {
                return outcome == SparseRegisters.Outcome.RAISED;
            }
            makeDense();
        }
        byte[] array = region.array();
        int at = region.offset() + wordOf(register);
        int word = LittleEndian.getInt(array, at);
        int rise = rank - ((word >>> shiftOf(register)) & REGISTER_MASK);
        if (rise > 0) {
            LittleEndian.putInt(array, at, word + (rise << shiftOf(register)));
        }
        return rise > 0;
    }

    private void countDenseRanks(int[] histogram) {
        byte[] array = region.array();
        int offset = region.offset();
        for (int register = 0; register < REGISTERS; register += GROUP_REGISTERS) {
            int word = LittleEndian.getInt(array, offset + wordOf(register));
            for (int i = 0; i < GROUP_REGISTERS; i++) {
                histogram[(word >>> shiftOf(i)) & REGISTER_MASK]++;
            }
        }
    }

    private static int registerOf(long hash) {
        return (int) hash & (REGISTERS - 1);
    }

    private static int rankOf(long hash) {
        return 1 + Math.min(Long.numberOfTrailingZeros(hash >>> (Long.SIZE - RANK_BITS)), RANK_BITS);
    }

    private static int denseRank(byte[] array, int offset, int register) {
        return (LittleEndian.getInt(array, offset + wordOf(register)) >>> shiftOf(register)) & REGISTER_MASK;
    }

    /** A group is read together with the byte before it, since the last group has no byte after it. */
    private static int wordOf(int register) {
        return HEADER_BYTES - 1 + register / GROUP_REGISTERS * GROUP_BYTES;
    }

    private static int shiftOf(int register) {
        return Byte.SIZE + register % GROUP_REGISTERS * REGISTER_BITS;
    }

    private SparseRegisters sparse() {
        return new SparseRegisters(region);
    }
}

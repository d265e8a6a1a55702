package dev.tazza.encoding.dict;

import dev.tazza.encoding.arena.Arena;
import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * One generation of a {@link Dict}: a power of two of buckets, each a cache line of eight words.
 *
 * <pre>
 * bucket:  | slot | slot | slot | slot | slot | slot | slot | number of the next bucket in the chain, or 0 |
 * slot:    | hash, 29 bits | arena address, 35 bits |                                   0 is an empty slot
 * </pre>
 *
 * <p>A chain's slots are packed from the front, so the first empty one ends a search. Overflow buckets are numbered
 * on from the end of the table proper. Buckets lie in segments that are allocated on first use, so no step of growth
 * is large. A full segment is one bucket short of a power of two: with the array's header and the padding it then
 * fills a 1 MiB region of G1 exactly, where it is never copied and its buckets fall on cache lines.
 */
final class BucketTable {
    static final int SLOTS = 7;
    static final int HASH_BITS = Long.SIZE - Arena.ADDRESS_BITS;

    private static final int WORDS = SLOTS + 1;
    private static final int LINK = SLOTS;
    private static final int SEGMENT_BUCKETS = (1 << 14) - 1;
    private static final int PADDING_WORDS = 6;
    private static final long ADDRESS_MASK = (1L << Arena.ADDRESS_BITS) - 1;
    private static final long[] UNALLOCATED = {};

    final int mask;
    private long[][] segments;
    private int nextUnusedBucket;
    private int lastFreedBucket;
    private int longestChain;
    private long memoryBytes;

    BucketTable(int buckets) {
        mask = buckets - 1;
        segments = new long[buckets / SEGMENT_BUCKETS + 1][];
        Arrays.fill(segments, UNALLOCATED);
        nextUnusedBucket = buckets;
    }

    static long slot(int hash, long address) {
        return (long) hash << Arena.ADDRESS_BITS | address;
    }

    static int hashOf(long slot) {
        return (int) (slot >>> Arena.ADDRESS_BITS);
    }

    static long addressOf(long slot) {
        return slot & ADDRESS_MASK;
    }

    /** The words that hold {@code bucket}. There are none, or too few, if nothing was ever put there. */
    long[] segment(int bucket) {
        return segments[bucket / SEGMENT_BUCKETS];
    }

    static int start(int bucket) {
        return PADDING_WORDS + bucket % SEGMENT_BUCKETS * WORDS;
    }

    static int nextBucket(long[] segment, int start) {
        return (int) segment[start + LINK];
    }

    /** No chain has ever held more slots than this. */
    int longestChain() {
        return longestChain;
    }

    long memoryBytes() {
        return memoryBytes;
    }

    /** The slot at {@code position} of a chain, or 0. */
    long slotAt(int head, int position) {
        int bucket = head;
        for (int rest = position; ; rest -= SLOTS) {
            long[] segment = segment(bucket);
            int start = start(bucket);
            if (start >= segment.length) {
                return 0;
            }
            if (rest < SLOTS) {
                return segment[start + rest];
            }
            bucket = nextBucket(segment, start);
            if (bucket == 0) {
                return 0;
            }
        }
    }

    void forEachAddress(int head, LongConsumer visitor) {
        long slot;
        for (int position = 0; (slot = slotAt(head, position)) != 0; position++) {
            visitor.accept(addressOf(slot));
        }
    }

    void add(long slot) {
        int bucket = hashOf(slot) & mask;
        for (int passed = 0; ; passed += SLOTS) {
            long[] segment = allocated(bucket);
            int start = start(bucket);
            for (int i = 0; i < SLOTS; i++) {
                if (segment[start + i] == 0) {
                    segment[start + i] = slot;
                    longestChain = Math.max(longestChain, passed + i + 1);
                    return;
                }
            }
            int next = nextBucket(segment, start);
            if (next == 0) {
                next = takeOverflowBucket();
                segment(bucket)[start + LINK] = next;
            }
            bucket = next;
        }
    }

    /** Returns whether {@code slot} was there. */
    boolean replace(long slot, long replacement) {
        int bucket = hashOf(slot) & mask;
        do {
            long[] segment = segment(bucket);
            int start = start(bucket);
            if (start >= segment.length) {
                return false;
            }
            for (int i = start; i < start + SLOTS; i++) {
                if (segment[i] == slot) {
                    segment[i] = replacement;
                    return true;
                }
            }
            bucket = nextBucket(segment, start);
        } while (bucket != 0);
        return false;
    }

    /** Fills the hole with the chain's last slot. Returns whether {@code slot} was there. */
    boolean remove(long slot) {
        int bucket = hashOf(slot) & mask;
        if (slotAt(bucket, 0) == 0) {
            return false;
        }
        int previous = -1;
        for (int next; (next = nextBucket(segment(bucket), start(bucket))) != 0; bucket = next) {
            previous = bucket;
        }
        long[] segment = segment(bucket);
        int start = start(bucket);
        int last = start + SLOTS - 1;
        while (segment[last] == 0) {
            last--;
        }
        if (!replace(slot, segment[last])) {
            return false;
        }
        segment[last] = 0;
        if (last == start && previous >= 0) {
            segment(previous)[start(previous) + LINK] = 0;
            segment[start + LINK] = lastFreedBucket;
            lastFreedBucket = bucket;
        }
        return true;
    }

    /** Copies a chain to {@code target}. Chains go in order, and each segment is dropped once it is passed. */
    void migrate(int head, BucketTable target) {
        int position = 0;
        try {
            for (long slot; (slot = slotAt(head, position)) != 0; position++) {
                target.add(slot);
            }
        } catch (OutOfMemoryError e) {
            while (position > 0) {
                target.remove(slotAt(head, --position));
            }
            throw e;
        }
        if ((head + 1) % SEGMENT_BUCKETS == 0) {
            memoryBytes -= (long) segment(head).length * Long.BYTES;
            segments[head / SEGMENT_BUCKETS] = UNALLOCATED;
        }
    }

    private int takeOverflowBucket() {
        int bucket = lastFreedBucket;
        if (bucket != 0) {
            lastFreedBucket = nextBucket(segment(bucket), start(bucket));
            segment(bucket)[start(bucket) + LINK] = 0;
            return bucket;
        }
        if (nextUnusedBucket / SEGMENT_BUCKETS == segments.length) {
            segments = Arrays.copyOf(segments, segments.length + 1);
            segments[segments.length - 1] = UNALLOCATED;
        }
        allocated(nextUnusedBucket);
        return nextUnusedBucket++;
    }

    /** The segment of {@code bucket}, extended to hold it. A small table's only segment grows by eighths. */
    private long[] allocated(int bucket) {
        long[] segment = segment(bucket);
        if (start(bucket) < segment.length) {
            return segment;
        }
        int buckets = Math.min(SEGMENT_BUCKETS, nextUnusedBucket + nextUnusedBucket / 8 + 1);
        long[] extended = Arrays.copyOf(segment, PADDING_WORDS + buckets * WORDS);
        memoryBytes += (long) (extended.length - segment.length) * Long.BYTES;
        segments[bucket / SEGMENT_BUCKETS] = extended;
        return extended;
    }
}

package dev.tazza.keyspace;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * A multiset of hashes at a little over four bytes each. They lie unsorted in buckets of about a hundred, so adding is
 * an append and removing a short scan.
 *
 * <p>The buckets follow Litwin's linear hashing: the low bits of a hash choose its bucket, and the bag grows or shrinks
 * by splitting or merging one bucket at a time. With five buckets, 0 and 4 go by three bits and the rest by two. So no
 * step is long, even if a hash tag puts every key in one bag.
 */
final class HashBag {
    private static final int SPLIT_LOAD = 128;
    private static final int MERGE_LOAD = 32;
    private static final int ARRAY_HEADER_BYTES = 16;
    private static final int OVERHEAD_BYTES = 48;

    /** Element 0 of a bucket is the number of hashes that follow it. */
    private int[][] buckets = {new int[4]};

    private int bucketCount = 1;
    private long size;
    private long capacity = 4;

    long size() {
        return size;
    }

    long memoryBytes() {
        return OVERHEAD_BYTES + (capacity + buckets.length) * Integer.BYTES + (long) bucketCount * ARRAY_HEADER_BYTES;
    }

    /** Running out of memory leaves the content as it was. */
    void add(int hash) {
        if (size >= (long) bucketCount * SPLIT_LOAD) {
            split();
        }
        int number = bucketOf(hash);
        int[] bucket = buckets[number];
        if (bucket[0] == bucket.length - 1) {
            bucket = replace(number, Arrays.copyOf(bucket, lengthFor(bucket[0])));
        }
        bucket[++bucket[0]] = hash;
        size++;
    }

    /** Removes one copy of a hash that is here. It cannot fail. */
    void remove(int hash) {
        int number = bucketOf(hash);
        int[] bucket = buckets[number];
        int at = bucket[0];
        while (bucket[at] != hash) {
            at--;
        }
        bucket[at] = bucket[bucket[0]--];
        size--;
        try {
            if (bucket.length > 2 * lengthFor(bucket[0])) {
                replace(number, Arrays.copyOf(bucket, lengthFor(bucket[0])));
            }
            while (bucketCount > 1 && (buckets[bucketCount - 1][0] == 0 || size < (long) bucketCount * MERGE_LOAD)) {
                merge();
            }
        } catch (OutOfMemoryError e) {
            // The bag stays larger than it need be until a later removal.
        }
    }

    /**
     * Visits hashes until the visitor returns false. It begins with the last bucket, which goes as soon as it is empty.
     * So draining a bag by visiting a few and removing them never passes over what was drained before.
     */
    void visitWhile(IntPredicate visitor) {
        for (int number = bucketCount - 1; number >= 0; number--) {
            int[] bucket = buckets[number];
            for (int at = bucket[0]; at > 0; at--) {
                if (!visitor.test(bucket[at])) {
                    return;
                }
            }
        }
    }

    private int bucketOf(int hash) {
        int half = Integer.highestOneBit(bucketCount);
        int number = hash & (2 * half - 1);
        return number < bucketCount ? number : number - half;
    }

    private void split() {
        int bit = Integer.highestOneBit(bucketCount);
        int[] whole = buckets[bucketCount - bit];
        int[] staying = select(whole, bit, 0);
        int[] leaving = select(whole, bit, bit);
        if (bucketCount == buckets.length) {
            buckets = Arrays.copyOf(buckets, 2 * bucketCount);
        }
        replace(bucketCount - bit, staying);
        buckets[bucketCount++] = leaving;
        capacity += leaving.length;
    }

    private void merge() {
        int last = bucketCount - 1;
        int[] leaving = buckets[last];
        if (leaving[0] > 0) {
            int number = last - Integer.highestOneBit(last);
            int[] both = Arrays.copyOf(buckets[number], lengthFor(buckets[number][0] + leaving[0]));
            System.arraycopy(leaving, 1, both, both[0] + 1, leaving[0]);
            both[0] += leaving[0];
            replace(number, both);
        }
        capacity -= leaving.length;
        // Any live bucket will do as filler, and lets this one go.
        buckets[--bucketCount] = buckets[0];
    }

    private int[] replace(int number, int[] bucket) {
        capacity += bucket.length - buckets[number].length;
        buckets[number] = bucket;
        return bucket;
    }

    private static int[] select(int[] bucket, int mask, int bits) {
        int count = 0;
        for (int at = bucket[0]; at > 0; at--) {
            count += (bucket[at] & mask) == bits ? 1 : 0;
        }
        int[] selected = new int[lengthFor(count)];
        for (int at = bucket[0]; at > 0; at--) {
            if ((bucket[at] & mask) == bits) {
                selected[++selected[0]] = bucket[at];
            }
        }
        return selected;
    }

    /** Room for the count, the hashes and a sixth more. An even length wastes no padding. */
    private static int lengthFor(int hashes) {
        return (hashes + hashes / 6 + 6) & ~1;
    }
}

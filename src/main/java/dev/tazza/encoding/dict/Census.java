package dev.tazza.encoding.dict;

import java.util.BitSet;

/**
 * Counts the keys of a {@link SlotTable} by groups of neighbouring homes, for a few bits a hundred slots. That lets a
 * walk leap to the next marked key however rare they are, and shows how far the table can shrink.
 */
final class Census {
    static final int GROUP_HOMES = 256;
    static final long NO_HOME = -1;

    private final int[] keys;
    private final int[] markedKeys;
    private final BitSet groupsWithMarks;

    Census(long homes) {
        int groups = groupOf(homes - 1) + 1;
        keys = new int[groups];
        markedKeys = new int[groups];
        groupsWithMarks = new BitSet(groups);
    }

    void count(long home, long slot, int change) {
        keys[groupOf(home)] += change;
        if (Slots.isMarked(slot)) {
            countMarks(home, change);
        }
    }

    void countMarks(long home, int change) {
        int group = groupOf(home);
        int before = markedKeys[group];
        markedKeys[group] = before + change;
        if (before == 0 || before + change == 0) {
            groupsWithMarks.flip(group);
        }
    }

    /** The first home from {@code home} on whose group has a marked key, or {@link #NO_HOME}. */
    long nextWithMarks(long home) {
        int group = groupsWithMarks.nextSetBit(groupOf(home));
        return group < 0 ? NO_HOME : Math.max(home, (long) group * GROUP_HOMES);
    }

    /** How many keys there are to each marked one around {@code home}, whose group has some. */
    int keysPerMark(long home) {
        return keys[groupOf(home)] / markedKeys[groupOf(home)];
    }

    int fullestGroup() {
        int fullest = 0;
        for (int count : keys) {
            fullest = Math.max(fullest, count);
        }
        return fullest;
    }

    long memoryBytes() {
        return 2L * keys.length * Integer.BYTES;
    }

    private static int groupOf(long home) {
        return (int) (home / GROUP_HOMES);
    }
}

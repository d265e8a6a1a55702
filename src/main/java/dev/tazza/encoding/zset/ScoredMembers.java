package dev.tazza.encoding.zset;

import dev.tazza.bytes.Slice;
import java.util.function.ObjDoubleConsumer;

/**
 * Distinct members in order of score, and of their bytes where scores tie. Every kind of range is first turned into
 * ranks, which count from zero, so an encoding needs only one way to read a range and one to remove it.
 */
public interface ScoredMembers {
    /** A walk over a run of members. It starts before the first, and is good until the members change. */
    interface Cursor {
        boolean next();

        /** On loan until the next step. */
        Slice member();

        double score();
    }

    int size();

    /** NaN if it is no member. */
    double score(Slice member);

    /** Adds or moves a member. Returns its former score, or NaN. */
    double put(Slice member, double score);

    /** Returns whether it was a member. */
    boolean remove(Slice member);

    /** Negative if it is no member. */
    int rank(Slice member);

    /** How many members score less than {@code score}, or no more if {@code orEqual}. */
    int countBelow(double score, boolean orEqual);

    /** As {@link #countBelow(double, boolean)}, by bytes alone. It has a meaning only while all scores are equal. */
    int countBelow(Slice member, boolean orEqual);

    /**
     * What {@link #countBelow(Slice, boolean)} gives if scores differ: the members before the first that is not below.
     * They are then in no order, so where a search ended would depend on the form of the set and on chance, and a
     * replica or a replayed AOF would remove other members.
     */
    default int countLeadingBelow(Slice member, boolean orEqual) {
        int count = 0;
        Cursor all = range(0, size(), false);
        while (all.next() && all.member().compareTo(member) < (orEqual ? 1 : 0)) {
            count++;
        }
        return count;
    }

    /** The members of rank {@code from} up to, and without, {@code to}; the last comes first if {@code reversed}. */
    Cursor range(int from, int to, boolean reversed);

    void removeRange(int from, int to);

    /** One step of a walk as {@link dev.tazza.encoding.dict.Dict#scan} makes it. */
    long scan(long cursor, ObjDoubleConsumer<Slice> visitor);
}

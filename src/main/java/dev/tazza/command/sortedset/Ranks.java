package dev.tazza.command.sortedset;

import dev.tazza.command.support.Pairs;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.SortedSetValue;

/** The members of rank {@code from} up to, and without, {@code to}. It is never inverted. */
record Ranks(int from, int to) {
    static final Ranks NONE = new Ranks(0, 0);

    static Ranks between(long from, long to) {
        return from < to ? new Ranks((int) from, (int) to) : NONE;
    }

    int size() {
        return to - from;
    }

    /** The same places counted from the other end of a set of {@code setSize}. */
    Ranks mirrored(int setSize) {
        return new Ranks(setSize - to, setSize - from);
    }

    /** Skips {@code offset} members, from the top if {@code reversed}, and keeps {@code count}, or all if negative. */
    Ranks limited(long offset, long count, boolean reversed) {
        if (offset < 0 || offset >= size()) {
            return NONE;
        }
        long kept = count < 0 ? size() - offset : Math.min(count, size() - offset);
        return reversed ? between(to - offset - kept, to - offset) : between(from + offset, from + offset + kept);
    }

    ScoredMembers.Cursor in(SortedSetValue set, boolean reversed) {
        return set.range(from, to, reversed);
    }

    /** Replies with these members of {@code set}. */
    void write(ReplyWriter reply, SortedSetValue set, boolean reversed, boolean withScores) {
        Pairs.begin(reply, size(), withScores);
        for (ScoredMembers.Cursor each = in(set, reversed); each.next(); ) {
            Pairs.name(reply, each.member(), withScores);
            if (withScores) {
                reply.real(each.score());
            }
        }
    }
}

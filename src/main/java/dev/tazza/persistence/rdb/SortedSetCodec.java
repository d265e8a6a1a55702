package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.value.SortedSetValue;
import org.jspecify.annotations.Nullable;

/**
 * Sorted sets: a listpack or ziplist of members and scores in order, or a count and then each member and its score.
 * Those are written from the highest down, so that a reader always inserts at the head of its skip list.
 */
final class SortedSetCodec implements ValueCodec<SortedSetValue> {
    private static final int MIN_MEMBER_BYTES = 2;

    private final PackedEntries entries = new PackedEntries();
    private final Sds memberBytes = new Sds();
    private final Slice text = new Slice();

    @Override
    public void read(RdbType type, RdbInput in, SortedSetValue set) {
        switch (type) {
            case SORTED_SET_LISTPACK -> adopt(in.readListpack(), in, set);
            case SORTED_SET_ZIPLIST -> adopt(in.readZiplistAsListpack(), in, set);
            default -> readMembers(in, set, type == RdbType.SORTED_SET_2);
        }
    }

    @Override
    public RdbType typeOf(SortedSetValue set) {
        return set.isPacked() ? RdbType.SORTED_SET_LISTPACK : RdbType.SORTED_SET_2;
    }

    @Override
    public @Nullable Remainder write(SortedSetValue set, RdbOutput out) {
        if (set.isPacked()) {
            out.writeString(set.slot().view(text));
            return null;
        }
        out.writeLength(set.size());
        ScoredMembers.Cursor cursor = set.range(0, set.size(), true);
        // A block lies within its record, and cannot be come back to.
        boolean mayPause = set.slot().structure() != null;
        Remainder members = sink -> writeMembers(cursor, sink, mayPause);
        return members.begin(out);
    }

    private static boolean writeMembers(ScoredMembers.Cursor cursor, RdbOutput out, boolean mayPause) {
        while (cursor.next()) {
            out.writeString(cursor.member());
            out.writeBinaryDouble(cursor.score());
            if (mayPause && out.isFull()) {
                return true;
            }
        }
        return false;
    }

    private void readMembers(RdbInput in, SortedSetValue set, boolean binaryScores) {
        long count = in.readCount();
        set.expect(in.reservable(count, MIN_MEMBER_BYTES));
        for (long i = 0; i < count; i++) {
            Slice member = in.readString(memberBytes, text);
            double score = requireNumber(binaryScores ? in.readBinaryDouble() : in.readTextDouble(), in);
            if (!Double.isNaN(set.put(member, score))) {
                throw duplicate(in);
            }
        }
    }

    private void adopt(Slice listpack, RdbInput in, SortedSetValue set) {
        Listpack pack = PackedEntries.adopt(listpack, set.slot(), 2, in);
        int count = set.size();
        int longest = 0;
        double previousScore = Double.NaN;
        for (ScoredMembers.Cursor all = set.all(); all.next(); ) {
            double score = requireNumber(all.score(), in);
            Slice member = all.member();
            if (score < previousScore || (score == previousScore && member.compareTo(memberBytes.view(text)) < 0)) {
                throw in.corrupt("The members of a sorted set are out of order");
            }
            previousScore = score;
            memberBytes.assign(member);
            longest = Math.max(longest, member.length());
        }
        set.expect(count, longest);
        if (set.isPacked() ? entries.hasDuplicates(pack, 2) : set.size() != count) {
            throw duplicate(in);
        }
    }

    private static double requireNumber(double score, RdbInput in) {
        if (Double.isNaN(score)) {
            throw in.corrupt("A score of a sorted set is not a number");
        }
        return score;
    }

    private static RdbException duplicate(RdbInput in) {
        return in.corrupt("Duplicate member in a sorted set");
    }
}

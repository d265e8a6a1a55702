package dev.tazza.encoding.zset;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Region;
import java.util.function.ObjDoubleConsumer;

/**
 * A small sorted set: a flyweight over a {@link Listpack} of members and scores in turn, in order. A whole score is
 * stored as an integer, and any other as its shortest text.
 *
 * <pre>
 * {a: 1, b: 2.5} is   ["a", 1, "b", "2.5"]
 * </pre>
 */
public final class ScoredListpack implements ScoredMembers {
    private static final double LARGEST_INTEGER_SCORE = 0x1p62;

    private final Listpack pack;
    private final Slice element = new Slice();
    private final byte[] printed = new byte[Doubles.MAX_LENGTH];

    public ScoredListpack(Region region) {
        pack = new Listpack(region);
    }

    public void clear() {
        pack.clear();
    }

    @Override
    public int size() {
        return pack.size() / 2;
    }

    @Override
    public double score(Slice member) {
        int position = find(member);
        return position == Listpack.NONE ? Double.NaN : scoreOf(position);
    }

    @Override
    public double put(Slice member, double score) {
        int position = find(member);
        double former = position == Listpack.NONE ? Double.NaN : scoreOf(position);
        if (former == score) {
            return former;
        }
        if (position != Listpack.NONE) {
            pack.delete(position, 2);
        }
        insert(placeFor(member, score), member, score);
        return former;
    }

    /** Adds a new member that sorts after all the others. */
    public void append(Slice member, double score) {
        insert(pack.end(), member, score);
    }

    @Override
    public boolean remove(Slice member) {
        int position = find(member);
        if (position != Listpack.NONE) {
            pack.delete(position, 2);
        }
        return position != Listpack.NONE;
    }

    @Override
    public int rank(Slice member) {
        int position = find(member);
        if (position == Listpack.NONE) {
            return -1;
        }
        int rank = 0;
        for (int at = pack.first(); at != position; at = nextPair(at)) {
            rank++;
        }
        return rank;
    }

    @Override
    public int countBelow(double score, boolean orEqual) {
        // A range often runs to the end, and then the last member alone needs a look.
        if (!pack.isEmpty() && scoreOf(pack.previous(pack.last())) < score) {
            return size();
        }
        int count = 0;
        for (int at = pack.first(); at != Listpack.NONE; at = nextPair(at), count++) {
            double here = scoreOf(at);
            if (orEqual ? here > score : here >= score) {
                break;
            }
        }
        return count;
    }

    @Override
    public int countBelow(Slice member, boolean orEqual) {
        return countLeadingBelow(member, orEqual);
    }

    @Override
    public Cursor range(int from, int to, boolean reversed) {
        return new Cursor() {
            private final Slice member = new Slice();
            private final byte[] digits = new byte[Longs.MAX_LENGTH];
            private int left = to - from;
            private int position = Listpack.NONE;

            @Override
            public boolean next() {
                if (left <= 0) {
                    return false;
                }
                left--;
                if (position == Listpack.NONE) {
                    position = pack.seek(2L * (reversed ? to - 1 : from));
                } else {
                    position = reversed ? pack.previous(pack.previous(position)) : nextPair(position);
                }
                return true;
            }

            @Override
            public Slice member() {
                return pack.get(position, member, digits);
            }

            @Override
            public double score() {
                return scoreOf(position);
            }
        };
    }

    @Override
    public void removeRange(int from, int to) {
        if (from < to) {
            pack.delete(pack.seek(2L * from), 2 * (to - from));
        }
    }

    /** Visits everything in one step. */
    @Override
    public long scan(long cursor, ObjDoubleConsumer<Slice> visitor) {
        for (Cursor all = range(0, size(), false); all.next(); ) {
            visitor.accept(all.member(), all.score());
        }
        return 0;
    }

    private int find(Slice member) {
        return pack.find(pack.first(), member, 2);
    }

    private int placeFor(Slice member, double score) {
        // Members often come in order, as times do, and then the last one alone needs a look.
        if (pack.isEmpty() || precedes(pack.previous(pack.last()), member, score)) {
            return pack.end();
        }
        int position = pack.first();
        while (precedes(position, member, score)) {
            position = nextPair(position);
        }
        return position;
    }

    private boolean precedes(int position, Slice member, double score) {
        double here = scoreOf(position);
        return here < score || (here == score && pack.get(position, element).compareTo(member) < 0);
    }

    private void insert(int position, Slice member, double score) {
        int scoreAt = pack.insert(position, member);
        try {
            if (score == Math.rint(score) && Math.abs(score) <= LARGEST_INTEGER_SCORE) {
                pack.insert(scoreAt, (long) score);
            } else {
                pack.insert(scoreAt, element.set(printed, 0, Doubles.print(score, printed, 0)));
            }
        } catch (OutOfMemoryError e) {
            pack.delete(position, 1);
            throw e;
        }
    }

    private int nextPair(int position) {
        return pack.next(pack.after(position));
    }

    private double scoreOf(int memberPosition) {
        int position = pack.after(memberPosition);
        return pack.isInteger(position) ? (double) pack.integer(position) : Doubles.parse(pack.get(position, element));
    }
}

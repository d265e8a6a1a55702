package dev.tazza.encoding.zset;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.Region;
import dev.tazza.encoding.block.Block;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/** A mid-sized sorted set: a flyweight over a {@link Block} of scores and names. */
public final class ScoredBlock implements ScoredMembers {
    private final Block block;
    private final Slice loan = new Slice();
    private final Slice firstName = new Slice();

    public ScoredBlock(Region region, SipHash hasher) {
        block = new Block(region, Block.Shape.SCORE_NAME, hasher);
    }

    public void clear() {
        block.clear();
    }

    /** Whether {@link #put} may be given this member. */
    public boolean accepts(Slice member) {
        return block.hasRoomFor(member, member) || block.find(member) != Block.NONE;
    }

    @Override
    public int size() {
        return block.size();
    }

    @Override
    public double score(Slice member) {
        int entry = block.find(member);
        return entry == Block.NONE ? Double.NaN : block.score(entry);
    }

    @Override
    public double put(Slice member, double score) {
        int entry = block.find(member);
        if (entry == Block.NONE) {
            block.add(member, member, score);
            return Double.NaN;
        }
        double former = block.score(entry);
        block.replaceScore(entry, member, score);
        return former;
    }

    @Override
    public boolean remove(Slice member) {
        return block.remove(member);
    }

    @Override
    public int rank(Slice member) {
        int entry = block.find(member);
        return entry == Block.NONE ? -1 : block.countBefore(block.score(entry), member);
    }

    @Override
    public int countBelow(double score, boolean orEqual) {
        if (orEqual && score == Double.POSITIVE_INFINITY) {
            return size();
        }
        return block.countBefore(orEqual ? Math.nextUp(score) : score, firstName);
    }

    @Override
    public int countBelow(Slice member, boolean orEqual) {
        if (size() == 0 || scoreOfRank(0) != scoreOfRank(size() - 1)) {
            return countLeadingBelow(member, orEqual);
        }
        return block.countBefore(scoreOfRank(0), member) + (orEqual && block.find(member) != Block.NONE ? 1 : 0);
    }

    @Override
    public Cursor range(int from, int to, boolean reversed) {
        return new Cursor() {
            private final Slice member = new Slice();
            private int taken;
            private int entry;

            @Override
            public boolean next() {
                if (taken >= to - from) {
                    return false;
                }
                entry = block.entryOfRank(reversed ? to - 1 - taken : from + taken);
                taken++;
                return true;
            }

            @Override
            public Slice member() {
                return block.name(entry, member);
            }

            @Override
            public double score() {
                return block.score(entry);
            }
        };
    }

    @Override
    public void removeRange(int from, int to) {
        for (int rank = to - 1; rank >= from; rank--) {
            block.remove(block.name(block.entryOfRank(rank), loan));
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

    /** See {@link Block#scan}. */
    public long scanFinely(long cursor, ObjDoubleConsumer<Slice> visitor) {
        return block.scan(cursor, entry -> visitor.accept(block.name(entry, loan), block.score(entry)));
    }

    /** See {@link Block#describe}. */
    public List<Part> describe(int first, int count) {
        return block.describe(first, count);
    }

    private double scoreOfRank(int rank) {
        return block.score(block.entryOfRank(rank));
    }
}

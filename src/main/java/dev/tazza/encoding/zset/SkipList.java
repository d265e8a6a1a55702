package dev.tazza.encoding.zset;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Structure;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.dict.Compactor;
import dev.tazza.encoding.dict.Dict;
import java.util.function.ObjDoubleConsumer;
import java.util.random.RandomGenerator;

/**
 * A large sorted set. Each member is one of the {@link SkipNodes} in the set's own arena; the skip list orders them
 * and a {@link Dict} finds the same cells by name. One node in four of each level also has a link on the level above,
 * and each link knows its span, so a descent counts ranks as it goes.
 *
 * <pre>
 * level 1:  head ---------2--------&gt; b ---------2--------&gt; d
 * level 0:  head --1--&gt; a &lt;--1--&gt; b &lt;--1--&gt; c &lt;--1--&gt; d
 * </pre>
 */
public final class SkipList implements ScoredMembers, Structure {
    public static final int MAX_SIZE = SkipNodes.MAX_SPAN;

    /** Four to this power exceeds {@link #MAX_SIZE}. */
    private static final int MAX_HEIGHT = 15;

    private static final int MIN_SIZE_TO_WARM = 1 << 14;
    private static final int OVERHEAD_BYTES = 640;

    private final Arena arena = new Arena();
    private final SkipNodes nodes = new SkipNodes(arena);
    private final Compactor compactor = new Compactor(arena, this::moved);
    private final Dict index;
    private final SipHash hasher;
    private final RandomGenerator random;
    private final Slice probed = new Slice();
    private final Slice own = new Slice();

    /** What the last descent left: on each level, the last node before the place sought. */
    private final long[] path = new long[MAX_HEIGHT];

    /** How many members lie up to and with each node of {@link #path}. */
    private final int[] passed = new int[MAX_HEIGHT];

    private long head;
    private int levels = 1;
    private int size;

    public SkipList(SipHash hasher, RandomGenerator random) {
        this.hasher = hasher;
        this.random = random;
        index = new Dict(arena, SkipNodes.MEMBER_OFFSET, hasher);
        head = nodes.allocate(MAX_HEIGHT, own);
        nodes.link(head, 0, Arena.NONE, Double.NaN, 0);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public double score(Slice member) {
        long node = index.find(member, index.hash(member));
        return node == Arena.NONE ? Double.NaN : nodes.score(node);
    }

    @Override
    public double put(Slice member, double score) {
        int hash = index.hash(member);
        long node = index.find(member, hash);
        if (node == Arena.NONE) {
            link(addNode(member, hash), member, score);
            return Double.NaN;
        }
        double former = nodes.score(node);
        if (former != score) {
            prefetchPaths(former, score);
            descendTo(member, former);
            unlink(node);
            link(node, member, score);
        }
        return former;
    }

    @Override
    public boolean remove(Slice member) {
        int hash = index.hash(member);
        long node = index.find(member, hash);
        if (node == Arena.NONE) {
            return false;
        }
        descendTo(member, nodes.score(node));
        delete(node, hash);
        compactor.freed(1);
        return true;
    }

    @Override
    public int rank(Slice member) {
        double score = score(member);
        return Double.isNaN(score) ? -1 : descendTo(member, score);
    }

    @Override
    public int countBelow(double score, boolean orEqual) {
        long node = head;
        int count = 0;
        for (int level = levels - 1; level >= 0; level--) {
            while (orEqual ? nodes.nextScore(node, level) <= score : nodes.nextScore(node, level) < score) {
                count += nodes.span(node, level);
                node = nodes.next(node, level);
            }
        }
        return count;
    }

    /**
     * If scores differ, members are in no order, and where a descent ends depends on the random heights. A replica or a
     * replayed log would then remove other members, so such a set is walked as a listpack is.
     */
    @Override
    public int countBelow(Slice member, boolean orEqual) {
        boolean ordered = countBelow(nodes.nextScore(head, 0), true) == size;
        long node = head;
        int count = 0;
        for (int level = ordered ? levels - 1 : 0; level >= 0; level--) {
            for (long next; (next = nodes.next(node, level)) != Arena.NONE; node = next) {
                if (nodes.member(next, probed).compareTo(member) >= (orEqual ? 1 : 0)) {
                    break;
                }
                count += nodes.span(node, level);
            }
        }
        return count;
    }

    @Override
    public Cursor range(int from, int to, boolean reversed) {
        return new Cursor() {
            private final Slice member = new Slice();
            private int left = to - from;
            private long node = Arena.NONE;

            @Override
            public boolean next() {
                if (left <= 0) {
                    return false;
                }
                left--;
                if (node == Arena.NONE) {
                    node = descendTo(reversed ? to - 1 : from);
                } else {
                    node = reversed ? nodes.previous(node) : nodes.next(node, 0);
                }
                return true;
            }

            @Override
            public Slice member() {
                return nodes.member(node, member);
            }

            @Override
            public double score() {
                return nodes.score(node);
            }
        };
    }

    @Override
    public void removeRange(int from, int to) {
        descendTo(from);
        for (int rank = from; rank < to; rank++) {
            long node = nodes.next(path[0], 0);
            delete(node, index.hashAt(node));
        }
        compactor.freed(to - from);
    }

    @Override
    public long scan(long cursor, ObjDoubleConsumer<Slice> visitor) {
        return index.scan(cursor, node -> visitor.accept(nodes.member(node, own), nodes.score(node)));
    }

    @Override
    public Dict index() {
        return index;
    }

    @Override
    public long memoryBytes() {
        return OVERHEAD_BYTES + arena.usedBytes() + index.memoryBytes();
    }

    @Override
    public SkipList copy() {
        SkipList copy = new SkipList(hasher, random);
        copy.index.reserve(size);
        for (Cursor all = range(0, size, true); all.next(); ) {
            copy.put(all.member(), all.score());
        }
        return copy;
    }

    /**
     * In a large list nearly all the time of a descent goes to cache misses, each waiting on the one before. Moving a
     * member takes two descents; stepping through both in turn first lets their misses overlap.
     */
    private void prefetchPaths(double oneScore, double otherScore) {
        long one = head;
        long other = head;
        int oneLevel = size < MIN_SIZE_TO_WARM ? -1 : levels - 1;
        int otherLevel = oneLevel;
        while (oneLevel >= 0 && otherLevel >= 0) {
            if (nodes.nextScore(one, oneLevel) < oneScore) {
                one = nodes.next(one, oneLevel);
            } else {
                oneLevel--;
            }
            if (nodes.nextScore(other, otherLevel) < otherScore) {
                other = nodes.next(other, otherLevel);
            } else {
                otherLevel--;
            }
        }
    }

    /** Leaves {@link #path} before the place of a member, and returns the rank of that place. */
    private int descendTo(Slice member, double score) {
        long node = head;
        int count = 0;
        for (int level = levels - 1; level >= 0; level--) {
            while (leadsBefore(node, level, member, score)) {
                count += nodes.span(node, level);
                node = nodes.next(node, level);
            }
            path[level] = node;
            passed[level] = count;
        }
        return count;
    }

    private boolean leadsBefore(long node, int level, Slice member, double score) {
        double nextScore = nodes.nextScore(node, level);
        return nextScore < score
                || (nextScore == score
                        && nodes.member(nodes.next(node, level), probed).compareTo(member) < 0);
    }

    /** Leaves {@link #path} before the node of {@code rank}, and returns that node. */
    private long descendTo(int rank) {
        long node = head;
        int count = 0;
        for (int level = levels - 1; level >= 0; level--) {
            while (nodes.next(node, level) != Arena.NONE && count + nodes.span(node, level) <= rank) {
                count += nodes.span(node, level);
                node = nodes.next(node, level);
            }
            path[level] = node;
        }
        return nodes.next(node, 0);
    }

    private long addNode(Slice member, int hash) {
        if (size == MAX_SIZE) {
            throw new OutOfMemoryError("A sorted set has reached its limit of " + MAX_SIZE + " members");
        }
        // Each pair of zero bits has one chance in four.
        int height = Math.min(MAX_HEIGHT, 1 + Integer.numberOfTrailingZeros(random.nextInt()) / 2);
        long node = nodes.allocate(height, member);
        try {
            index.add(hash, node);
        } catch (OutOfMemoryError e) {
            nodes.free(node);
            throw e;
        }
        return node;
    }

    private void link(long node, Slice member, double score) {
        int height = nodes.height(node);
        for (; levels < height; levels++) {
            nodes.link(head, levels, Arena.NONE, Double.NaN, size);
        }
        int rank = descendTo(member, score);
        nodes.score(node, score);
        for (int level = 0; level < height; level++) {
            long before = path[level];
            int between = rank - passed[level];
            nodes.linkLike(node, level, before, nodes.span(before, level) - between);
            nodes.link(before, level, node, score, between + 1);
        }
        for (int level = height; level < levels; level++) {
            nodes.addToSpan(path[level], level, 1);
        }
        nodes.previous(node, path[0]);
        pointSuccessorAt(node, node);
        size++;
    }

    /** Takes out the node that follows {@link #path}, which stays good for the next. */
    private void unlink(long node) {
        int height = nodes.height(node);
        for (int level = 0; level < height; level++) {
            long before = path[level];
            nodes.linkLike(before, level, node, nodes.span(before, level) + nodes.span(node, level) - 1);
        }
        for (int level = height; level < levels; level++) {
            nodes.addToSpan(path[level], level, -1);
        }
        pointSuccessorAt(node, path[0]);
        while (levels > 1 && nodes.next(head, levels - 1) == Arena.NONE) {
            levels--;
        }
        size--;
    }

    private void pointSuccessorAt(long node, long previous) {
        long successor = nodes.next(node, 0);
        if (successor != Arena.NONE) {
            nodes.previous(successor, previous);
        }
    }

    private void delete(long node, int hash) {
        index.remove(hash, node);
        unlink(node);
        nodes.free(node);
    }

    private void moved(long fromCell, long toCell) {
        long from = nodes.inCell(fromCell);
        long to = nodes.inCell(toCell);
        if (from == head) {
            head = to;
        } else {
            double score = nodes.score(to);
            descendTo(nodes.member(to, own), score);
            for (int level = nodes.height(to) - 1; level >= 0; level--) {
                nodes.link(path[level], level, to, score, nodes.span(path[level], level));
            }
            index.replace(index.hashAt(to), from, to);
        }
        pointSuccessorAt(to, to);
    }
}

package dev.tazza.encoding.zset;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Structure;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.dict.Compactor;
import dev.tazza.encoding.dict.Dict;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.random.RandomGenerator;

/**
 * A large sorted set. Each member is one of the {@link MemberCells} in the set's own arena. A {@link Dict} finds the
 * cells by name, and a skip list orders them.
 *
 * <pre>
 * {@link Towers}:  head ----------------------------&gt; o
 *          head -------------&gt; o -----------&gt; o
 * {@link Run}s:    [a b c d e]   &lt;-&gt;   [f g h]  &lt;-&gt;   [i j k l]          addresses of cells
 * </pre>
 *
 * <p>With a node for each member, every step of a descent would miss the cache, and the links would outweigh the
 * members. Here a node is a sorted run of about a hundred members. A full run is split, and a short one is merged with a
 * neighbour. No run is empty, unless it is the only one.
 */
public final class SkipList implements ScoredMembers, Structure {
    public static final int MAX_SIZE = (1 << 29) - 1;

    private static final int SHORT_RUN = Run.CAPACITY / 3;

    /** Well below the capacity, so that a merge is not soon followed by a split. */
    private static final int MAX_MERGED_RUN = Run.CAPACITY * 3 / 4;

    /** What a split at either end of the set leaves on the outer side. */
    private static final int OUTER_RUN = Run.CAPACITY / 16;

    private static final int OVERHEAD_BYTES = 640;

    private final Arena arena = new Arena();
    private final MemberCells cells = new MemberCells(arena);
    private final Compactor compactor = new Compactor(arena, this::moved);
    private final Towers towers;
    private final Dict index;
    private final SipHash hasher;
    private final RandomGenerator random;
    private final Slice own = new Slice();
    private final Slice firstName = new Slice();

    public SkipList(SipHash hasher, RandomGenerator random) {
        this.hasher = hasher;
        this.random = random;
        index = Dict.ofCollection(arena, MemberCells.MEMBER_OFFSET, hasher);
        towers = new Towers(new Run(), random);
    }

    @Override
    public int size() {
        return towers.members();
    }

    @Override
    public double score(Slice member) {
        long cell = index.find(member, index.hash(member));
        return cell == Arena.NONE ? Double.NaN : cells.score(cell);
    }

    @Override
    public double put(Slice member, double score) {
        int hash = index.hash(member);
        long cell = index.find(member, hash);
        if (cell == Arena.NONE) {
            add(member, hash, score);
            return Double.NaN;
        }
        double former = cells.score(cell);
        if (former != score) {
            move(cell, member, former, score);
        }
        return former;
    }

    @Override
    public boolean remove(Slice member) {
        int hash = index.hash(member);
        long cell = index.find(member, hash);
        if (cell == Arena.NONE) {
            return false;
        }
        index.remove(hash, cell);
        Run run = towers.descendTo(cells.score(cell), member);
        int place = run.indexOf(cell, 0);
        arena.free(cell);
        unlink(run, place, place + 1);
        compactor.freed(1);
        return true;
    }

    @Override
    public int rank(Slice member) {
        long cell = index.find(member, index.hash(member));
        if (cell == Arena.NONE) {
            return -1;
        }
        int place = towers.descendTo(cells.score(cell), member).indexOf(cell, 0);
        return towers.passed() + place;
    }

    @Override
    public int countBelow(double score, boolean orEqual) {
        if (orEqual && score == Double.POSITIVE_INFINITY) {
            return size();
        }
        return countBefore(orEqual ? Math.nextUp(score) : score, firstName);
    }

    @Override
    public int countBelow(Slice member, boolean orEqual) {
        if (size() == 0 || scoreOfRank(0) != scoreOfRank(size() - 1)) {
            return countLeadingBelow(member, orEqual);
        }
        return countBefore(scoreOfRank(0), member) + (orEqual && !Double.isNaN(score(member)) ? 1 : 0);
    }

    @Override
    public Cursor range(int from, int to, boolean reversed) {
        int first = reversed ? to - 1 : from;
        Run firstRun = towers.descendTo(first);
        int step = reversed ? -1 : 1;
        return new Cursor() {
            private final Slice member = new Slice();
            private Run run = firstRun;
            private int place = first - towers.passed() - step;
            private int left = to - from;

            @Override
            public boolean next() {
                if (left <= 0) {
                    return false;
                }
                left--;
                place += step;
                if (place < 0) {
                    run = requireNonNull(run.previous);
                    place = run.size() - 1;
                } else if (place == run.size()) {
                    run = requireNonNull(run.next);
                    place = 0;
                }
                return true;
            }

            @Override
            public Slice member() {
                return cells.member(run.cellAt(place), member);
            }

            @Override
            public double score() {
                return cells.score(run.cellAt(place));
            }
        };
    }

    @Override
    public void removeRange(int from, int to) {
        for (int left = to - from; left > 0; ) {
            Run run = towers.descendTo(from);
            int start = from - towers.passed();
            int stop = Math.min(run.size(), start + left);
            int place = start;
            try {
                for (; place < stop; place++) {
                    long cell = run.cellAt(place);
                    index.remove(index.hashAt(cell), cell);
                    arena.free(cell);
                }
            } finally {
                // A dict that shrinks can run out of memory, and the run must then agree with it.
                unlink(run, start, place);
            }
            left -= stop - start;
        }
        compactor.freed(to - from);
    }

    @Override
    public long scan(long cursor, ObjDoubleConsumer<Slice> visitor) {
        return index.scan(cursor, cell -> visitor.accept(cells.member(cell, own), cells.score(cell)));
    }

    @Override
    public Dict index() {
        return index;
    }

    @Override
    public long memoryBytes() {
        return OVERHEAD_BYTES + arena.usedBytes() + index.memoryBytes() + towers.memoryBytes();
    }

    @Override
    public SkipList copy() {
        SkipList copy = new SkipList(hasher, random);
        copy.index.reserve(size());
        for (Cursor all = range(0, size(), false); all.next(); ) {
            copy.add(all.member(), index.hash(all.member()), all.score());
        }
        return copy;
    }

    public int levels() {
        return towers.levels();
    }

    /** Up to {@code count} runs, from the one that holds the member of {@code rank}. */
    public List<RunSketch> sketch(int rank, int count) {
        return towers.sketch(rank, count);
    }

    private void add(Slice member, int hash, double score) {
        if (size() == MAX_SIZE) {
            throw new OutOfMemoryError("A sorted set has reached its limit of " + MAX_SIZE + " members");
        }
        Run run = runWithRoomFor(score, member);
        long cell = cells.allocate(member, score);
        try {
            index.add(hash, cell);
        } catch (OutOfMemoryError e) {
            arena.free(cell);
            throw e;
        }
        run.insert(run.countBefore(score, member, cells), cell, score);
        towers.addMembers(1);
    }

    /** Enters the new place before it leaves the old, so that running out of memory loses nothing. */
    private void move(long cell, Slice member, double former, double score) {
        Run target = runWithRoomFor(score, member);
        int newPlace = target.countBefore(score, member, cells);
        target.insert(newPlace, cell, score);
        towers.addMembers(1);
        cells.score(cell, score);
        Run source = towers.descendTo(former, member);
        int oldPlace = source.indexOf(cell, source == target && score < former ? newPlace + 1 : 0);
        unlink(source, oldPlace, oldPlace + 1);
    }

    /** Descends to the run that owns a score and member, having split it if it was full. */
    private Run runWithRoomFor(double score, Slice member) {
        Run run = towers.descendTo(score, member);
        if (run.size() < Run.CAPACITY) {
            return run;
        }
        int kept = keptBySplit(run, run.countBefore(score, member, cells));
        Run successor = run.fencedAt(kept, cells);
        towers.linkBehind(successor, kept);
        run.handOver(kept, successor, cells);
        return towers.descendTo(score, member);
    }

    /** Members often come in order, as times do and as a file has them. Halving would leave all those runs half empty. */
    private static int keptBySplit(Run run, int place) {
        if (run.next == null && place > Run.CAPACITY - OUTER_RUN) {
            return Run.CAPACITY - OUTER_RUN;
        }
        return run.previous == null && place < OUTER_RUN ? OUTER_RUN : Run.CAPACITY / 2;
    }

    /** Takes places out of the run that the last descent found. */
    private void unlink(Run run, int from, int to) {
        run.remove(from, to);
        towers.addMembers(from - to);
        if (run.size() > SHORT_RUN) {
            return;
        }
        int room = run.size() == 0 ? Run.CAPACITY : MAX_MERGED_RUN - run.size();
        if (run.previous != null && run.previous.size() <= room) {
            mergeWithNext(towers.descendTo(towers.passed() - 1));
        } else if (run.next != null && run.next.size() <= room) {
            mergeWithNext(run);
        }
    }

    private void mergeWithNext(Run run) {
        requireNonNull(run.next).handOver(0, run, cells);
        towers.unlinkNext();
        towers.trim();
    }

    private int countBefore(double score, Slice member) {
        int place = towers.descendTo(score, member).countBefore(score, member, cells);
        return towers.passed() + place;
    }

    private double scoreOfRank(int rank) {
        Run run = towers.descendTo(rank);
        return cells.score(run.cellAt(rank - towers.passed()));
    }

    private void moved(long from, long to) {
        towers.descendTo(cells.score(to), cells.member(to, own)).replace(from, to);
        index.replace(index.hashAt(to), from, to);
    }
}

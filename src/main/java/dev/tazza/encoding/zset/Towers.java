package dev.tazza.encoding.zset;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The links of a {@link SkipList}. Each {@link Run} has a tower of them, and one tower in four of each height is higher
 * still. A link's span counts the members from the start of its own run to the start of the run that it leads to, so a
 * descent adds up a rank as it goes.
 *
 * <pre>
 * level 1:  head ---------------170---------------&gt; C -------90------&gt; end
 * level 0:  head -----100-----&gt; B -------70-------&gt; C -------90------&gt; end
 * runs:     [100 members]       [70 members]        [90 members]
 *
 * link:     | the fence score of the next run, 8 | span, 4 | the next tower, 4 |
 * </pre>
 *
 * <p>All links lie in one array, a tower's side by side, and a tower is the number of its lowest. That comes to a quarter
 * of a byte for each member, so a descent stays in the cache and touches no run but the last. A link to the end has the
 * score NaN, which is below nothing and equal to nothing.
 *
 * <p>A descent leaves its path here, and the methods that change the list act on the run that it found.
 */
final class Towers {
    /** Four to this power exceeds the number of runs. */
    private static final int MAX_HEIGHT = 12;

    /** The first run's tower. No link leads to it, so its number also stands for the end. */
    private static final int HEAD = 0;

    private static final int END = HEAD;
    private static final int LINK_BYTES = 2 * Long.BYTES + Integer.BYTES;

    private final RandomGenerator random;

    /** On each level, the last tower at or before the run that was found. */
    private final int[] path = new int[MAX_HEIGHT];

    /** How many members lie before each tower of {@link #path}. */
    private final int[] passed = new int[MAX_HEIGHT];

    private long[] links = new long[2 * MAX_HEIGHT];
    private @Nullable Run[] runs = new Run[MAX_HEIGHT];
    private int usedLinks = MAX_HEIGHT;
    private int deadLinks;
    private int levels = 1;
    private int members;
    private long runBytes;

    Towers(Run first, RandomGenerator random) {
        this.random = random;
        runs[HEAD] = first;
        runBytes = first.memoryBytes();
        link(HEAD, END, Double.NaN, 0);
    }

    int members() {
        return members;
    }

    long memoryBytes() {
        return runBytes + (long) runs.length * LINK_BYTES;
    }

    /** Finds the run that owns a score and member. */
    Run descendTo(double score, Slice member) {
        int tower = HEAD;
        int count = 0;
        for (int level = levels - 1; level >= 0; level--) {
            for (double fence; (fence = nextScore(tower + level)) <= score; ) {
                int next = next(tower + level);
                if (fence == score && !runOf(next).isFenceAtOrBefore(member)) {
                    break;
                }
                count += span(tower + level);
                tower = next;
            }
            path[level] = tower;
            passed[level] = count;
        }
        return runOf(tower);
    }

    /** Finds the run that holds the member of {@code rank}, or the last run if there is no such member. */
    Run descendTo(int rank) {
        int tower = HEAD;
        int count = 0;
        for (int level = levels - 1; level >= 0; level--) {
            while (next(tower + level) != END && count + span(tower + level) <= rank) {
                count += span(tower + level);
                tower = next(tower + level);
            }
            path[level] = tower;
            passed[level] = count;
        }
        return runOf(tower);
    }

    /** How many members lie before the run that was found. */
    int passed() {
        return passed[0];
    }

    /** Notes that the run that was found has gained members, or lost them. */
    void addMembers(int change) {
        for (int level = 0; level < levels; level++) {
            links[2 * (path[level] + level) + 1] += (long) change << Integer.SIZE;
        }
        members += change;
    }

    /**
     * Links {@code run} behind the run that was found, of whose members it is to take all but the first {@code kept}.
     * If memory runs out nothing has changed.
     */
    void linkBehind(Run run, int kept) {
        // Each pair of zero bits has one chance in four.
        int height = Math.min(MAX_HEIGHT, 1 + Integer.numberOfTrailingZeros(random.nextInt()) / 2);
        int tower = allocate(height);
        for (; levels < height; levels++) {
            link(HEAD + levels, END, Double.NaN, members);
            path[levels] = HEAD;
            passed[levels] = 0;
        }
        for (int level = 0; level < height; level++) {
            int before = path[level] + level;
            int between = passed[0] + kept - passed[level];
            link(tower + level, next(before), nextScore(before), span(before) - between);
            link(before, tower, run.fenceScore, between);
        }
        runs[tower] = run;
        runBytes += run.memoryBytes();
        join(run, runOf(path[0]).next);
        join(runOf(path[0]), run);
    }

    /** Takes out the run behind the one that was found, which has taken over its members. */
    void unlinkNext() {
        int tower = next(path[0]);
        for (int level = 0; level < levels && next(path[level] + level) == tower; level++) {
            int before = path[level] + level;
            link(before, next(tower + level), nextScore(tower + level), span(before) + span(tower + level));
            deadLinks++;
        }
        while (levels > 1 && next(HEAD + levels - 1) == END) {
            levels--;
        }
        join(runOf(path[0]), runOf(tower).next);
        runBytes -= runOf(tower).memoryBytes();
        runs[tower] = null;
    }

    /** Gives back the room of dead towers once they take over half. This spoils the path. */
    void trim() {
        if (deadLinks <= usedLinks / 2) {
            return;
        }
        int live = usedLinks - deadLinks;
        long[] keptLinks = new long[2 * live];
        @Nullable Run[] keptRuns = new Run[live];
        int[] lastLinks = new int[MAX_HEIGHT];
        Arrays.setAll(lastLinks, level -> HEAD + level);
        System.arraycopy(links, 0, keptLinks, 0, 2 * MAX_HEIGHT);
        keptRuns[HEAD] = runs[HEAD];
        int moved = MAX_HEIGHT;
        for (int tower = next(HEAD); tower != END; tower = next(tower)) {
            keptRuns[moved] = runs[tower];
            int level = 0;
            // The tower is as high as the links that lead to it, which still hold its old number.
            for (; level < levels && (int) keptLinks[2 * lastLinks[level] + 1] == tower; level++) {
                keptLinks[2 * lastLinks[level] + 1] += moved - tower;
                lastLinks[level] = moved + level;
            }
            System.arraycopy(links, 2 * tower, keptLinks, 2 * moved, 2 * level);
            moved += level;
        }
        links = keptLinks;
        runs = keptRuns;
        usedLinks = live;
        deadLinks = 0;
    }

    int levels() {
        return levels;
    }

    /** Up to {@code count} runs, from the one that holds the member of {@code rank}. This spoils the path. */
    List<RunSketch> sketch(int rank, int count) {
        List<RunSketch> sketches = new ArrayList<>();
        for (int next = rank; next < members && sketches.size() < count; ) {
            Run run = descendTo(next);
            List<Integer> spans = new ArrayList<>();
            // A tower is on the path at every level that it reaches.
            for (int level = 0; level < levels && path[level] == path[0]; level++) {
                spans.add(span(path[0] + level));
            }
            sketches.add(new RunSketch(passed(), run.size(), spans));
            next = passed() + run.size();
        }
        return sketches;
    }

    private int allocate(int height) {
        if (usedLinks + height > runs.length) {
            int capacity = usedLinks + height + usedLinks / 2;
            long[] moreLinks = Arrays.copyOf(links, 2 * capacity);
            runs = Arrays.copyOf(runs, capacity);
            links = moreLinks;
        }
        usedLinks += height;
        return usedLinks - height;
    }

    private static void join(Run before, @Nullable Run after) {
        before.next = after;
        if (after != null) {
            after.previous = before;
        }
    }

    private Run runOf(int tower) {
        return requireNonNull(runs[tower]);
    }

    private double nextScore(int link) {
        return Double.longBitsToDouble(links[2 * link]);
    }

    private int next(int link) {
        return (int) links[2 * link + 1];
    }

    private int span(int link) {
        return (int) (links[2 * link + 1] >>> Integer.SIZE);
    }

    private void link(int link, int next, double nextScore, int span) {
        links[2 * link] = Double.doubleToRawLongBits(nextScore);
        links[2 * link + 1] = (long) span << Integer.SIZE | next;
    }
}

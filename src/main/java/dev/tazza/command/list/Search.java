package dev.tazza.command.list;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.End;
import dev.tazza.value.ListValue;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/** One pass over a list in search of an element. */
final class Search implements Predicate<Slice> {
    private final LongStream.Builder found = LongStream.builder();
    private final Slice wanted;
    private final int step;
    private long index;
    private long toSkip;
    private long toFind;

    private Search(Slice wanted, long firstIndex, long rank, long count) {
        this.wanted = wanted;
        step = Long.signum(rank);
        index = firstIndex;
        toSkip = Math.abs(rank) - 1;
        toFind = count;
    }

    /**
     * The indexes of up to {@code count} copies of {@code wanted}, beginning with copy number {@code rank}. A negative
     * rank searches from the tail.
     */
    static long[] find(ListValue list, Slice wanted, long rank, long count, long maxCompared) {
        End from = rank > 0 ? End.HEAD : End.TAIL;
        Search search = new Search(wanted, list.indexAt(from), rank, count);
        list.walk(search.index, Math.min(maxCompared, list.size()), from.opposite(), search);
        return search.found.build().toArray();
    }

    @Override
    public boolean test(Slice element) {
        if (element.equals(wanted) && toSkip-- <= 0) {
            found.add(index);
            toFind--;
        }
        index += step;
        return toFind > 0;
    }
}

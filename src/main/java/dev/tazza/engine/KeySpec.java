package dev.tazza.engine;

import dev.tazza.bytes.Longs;
import java.util.Set;

/** Where a run of keys lies among the arguments, in the terms that COMMAND uses. */
public record KeySpec(Set<KeyFlag> flags, Start start, Extent extent) implements KeyFinder {
    /** Where the search for keys begins. */
    public sealed interface Start {}

    /** How the keys are laid out from there. */
    public sealed interface Extent {}

    public record AtIndex(int index) implements Start {}

    /** After the keyword, sought from {@code from}; backwards if that is negative and so counts from the end. */
    public record AfterKeyword(String keyword, int from) implements Start {}

    /**
     * Keys up to {@code last}, which counts from the start or, if negative, from the end of the arguments. A
     * {@code limit} of 2 takes only the first half of what remains.
     */
    public record Range(int last, int step, int limit) implements Extent {}

    /** A count, and then that many keys, {@code step} arguments apart. */
    public record Counted(int step) implements Extent {
        public Counted() {
            this(1);
        }
    }

    /** Only the command's own {@link KeyFinder} can tell. */
    public record Unknown() implements Start, Extent {}

    @Override
    public boolean findKeys(Call call, Visitor visitor) {
        int first = firstIndex(call);
        if (first == 0) {
            return true;
        }
        long last;
        int step = 1;
        if (extent instanceof Range range) {
            step = range.step();
            int remaining = (call.count() - first) / Math.max(1, range.limit());
            last = (long) first + range.last() + (range.last() >= 0 ? 0 : remaining);
        } else {
            long count = first < call.count() ? Longs.parse(call.arg(first++)) : -1;
            if (count < 0 || count > call.count()) {
                return false;
            }
            step = extent instanceof Counted counted ? counted.step() : 1;
            last = first + (count - 1) * step;
        }
        if (last >= call.count()) {
            return false;
        }
        for (int index = first; index <= last; index += step) {
            visitor.key(index, flags);
        }
        return true;
    }

    /** Zero if the call has no such keys. */
    private int firstIndex(Call call) {
        if (start instanceof AfterKeyword after) {
            int direction = Integer.signum(after.from());
            for (int i = direction > 0 ? after.from() : call.count() + after.from();
                    i > 0 && i < call.count();
                    i += direction) {
                if (i < call.count() - 1 && call.arg(i).is(after.keyword())) {
                    return i + 1;
                }
            }
        }
        return start instanceof AtIndex at ? at.index() : 0;
    }
}

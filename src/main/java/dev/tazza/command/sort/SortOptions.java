package dev.tazza.command.sort;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.KeyFinder;
import dev.tazza.engine.KeyFlag;
import dev.tazza.engine.access.Permissions;
import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options of one SORT or SORT_RO. A later one overrides an earlier, except that each GET counts. */
final class SortOptions {
    final List<KeyPattern> outputs = new ArrayList<>(0);
    boolean descending;
    boolean alphabetic;

    /** Whether BY was given a pattern that is the same for every element. */
    boolean unsorted;

    @Nullable
    KeyPattern weights;

    @Nullable
    Slice destination;

    private long offset;
    private long count = -1;

    SortOptions(Call call, boolean mayStore) {
        for (Arguments options = call.argumentsFrom(2); options.hasNext(); ) {
            if (options.take("ASC")) {
                descending = false;
            } else if (options.take("DESC")) {
                descending = true;
            } else if (options.take("ALPHA")) {
                alphabetic = true;
            } else if (options.take("LIMIT", 2)) {
                offset = options.nextLong();
                count = options.nextLong();
            } else if (mayStore && options.take("STORE", 1)) {
                destination = options.next();
            } else if (options.take("BY", 1)) {
                Slice pattern = options.next();
                weights = new KeyPattern(pattern);
                if (weights.namesKeys()) {
                    requireSameSlot(call, "BY", pattern);
                    requireEveryKey(call, "BY");
                } else {
                    unsorted = true;
                }
            } else if (options.take("GET", 1)) {
                if (!options.peek().is("#")) {
                    requireSameSlot(call, "GET", options.peek());
                }
                requireEveryKey(call, "GET");
                outputs.add(new KeyPattern(options.next()));
            } else {
                throw CommandError.syntax();
            }
        }
    }

    /** How many of {@code size} elements LIMIT passes over. */
    long skipped(long size) {
        return Math.min(Math.max(offset, 0), size);
    }

    /** How many of {@code size} elements LIMIT keeps. */
    long kept(long size) {
        return Math.min(count < 0 ? size : count, size - skipped(size));
    }

    /** The source and the destination. The keys that patterns lead to cannot be known from the arguments. */
    static boolean findKeys(Call call, KeyFinder.Visitor visitor, boolean mayStore) {
        visitor.key(1, KeyFlag.setOf(KeyFlag.RO, KeyFlag.ACCESS));
        int destination = 0;
        for (int i = 2; mayStore && i < call.count() - 1; i++) {
            Slice word = call.arg(i);
            if (word.is("STORE")) {
                destination = i + 1;
            }
            i += word.is("LIMIT") ? 2 : word.is("STORE") || word.is("BY") || word.is("GET") ? 1 : 0;
        }
        if (destination > 0) {
            visitor.key(destination, KeyFlag.setOf(KeyFlag.OW, KeyFlag.UPDATE));
        }
        return true;
    }

    private static void requireSameSlot(Call call, String option, Slice pattern) {
        if (call.db().isClustered() && HashSlot.ofPattern(pattern) != HashSlot.of(call.arg(1))) {
            throw CommandError.of(
                    option
                            + " option of SORT denied in Cluster mode when keys formed by the pattern may be in different slots.");
        }
    }

    /** A pattern can reach any key, and so is only for users who may read them all. */
    private static void requireEveryKey(Call call, String option) {
        if (!Permissions.permitReadingEveryKey(call)) {
            throw CommandError.of(option + " option of SORT denied due to insufficient ACL permissions.");
        }
    }
}

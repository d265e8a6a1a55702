package dev.tazza.command.sortedset;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.resp.CommandError;
import dev.tazza.value.SetValue;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.Value;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One input of a union, intersection or difference: a sorted set, a set whose members all score 1, or no key. */
final class Operand {
    double weight = 1;

    private final @Nullable Value value;

    Operand(@Nullable Value value) {
        if (value != null && !(value instanceof SortedSetValue || value instanceof SetValue)) {
            throw CommandError.wrongType();
        }
        this.value = value;
    }

    long size() {
        return value instanceof SortedSetValue sorted ? sorted.size() : value instanceof SetValue set ? set.size() : 0;
    }

    /** Whether both are the same view, which must then not be searched while it is being walked. */
    boolean sharesViewWith(Operand other) {
        return value == other.value;
    }

    /** Without the weight; NaN if it is no member. */
    double score(Slice member) {
        if (value instanceof SortedSetValue sorted) {
            return sorted.score(member);
        }
        return value instanceof SetValue set && set.contains(member) ? 1 : Double.NaN;
    }

    /** In order if there is one: a result then grows along one path of its skip list, which stays in the cache. */
    void forEach(ObjDoubleConsumer<Slice> visitor) {
        if (value instanceof SortedSetValue sorted) {
            for (ScoredMembers.Cursor all = sorted.all(); all.next(); ) {
                visitor.accept(all.member(), all.score());
            }
        } else if (value instanceof SetValue set) {
            set.forEach(member -> visitor.accept(member, 1));
        }
    }

    /** For a walk that may stop early. */
    long scan(long cursor, ObjDoubleConsumer<Slice> visitor) {
        if (value instanceof SortedSetValue sorted) {
            return sorted.scan(cursor, visitor);
        }
        return value instanceof SetValue set ? set.scan(cursor, member -> visitor.accept(member, 1)) : 0;
    }
}

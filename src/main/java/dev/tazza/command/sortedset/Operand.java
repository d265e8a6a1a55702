package dev.tazza.command.sortedset;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.resp.CommandError;
import dev.tazza.value.SetValue;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.Value;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One input of a union, intersection or difference: a sorted set, a set whose members all score 1, or no key. */
final class Operand {
    private static final int MAX_REPEATED_MEMBERS = 1_000_000;

    double weight = 1;

    private final Slice key;
    private final @Nullable Value value;

    Operand(Slice key, @Nullable Value value) {
        if (value != null && !(value instanceof SortedSetValue || value instanceof SetValue)) {
            throw CommandError.wrongType();
        }
        this.key = key;
        this.value = value;
    }

    /**
     * The operands as they are or, if repeated keys would cost much, with each key's weights merged: summed, or cut down
     * to the least and the greatest. A sum of scores may then be rounded otherwise in its last digits.
     */
    static List<Operand> withFewRepeats(List<Operand> operands, Aggregate aggregate) {
        Map<Slice, List<Operand>> byKey = new LinkedHashMap<>();
        operands.forEach(operand ->
                byKey.computeIfAbsent(operand.key, key -> new ArrayList<>()).add(operand));
        long repeatedMembers = byKey.values().stream()
                .mapToLong(same -> (same.size() - 1) * same.get(0).size())
                .sum();
        if (repeatedMembers <= MAX_REPEATED_MEMBERS) {
            return operands;
        }
        List<Operand> merged = new ArrayList<>();
        for (List<Operand> same : byKey.values()) {
            DoubleSummaryStatistics weights =
                    same.stream().mapToDouble(operand -> operand.weight).summaryStatistics();
            if (aggregate == Aggregate.MIN || aggregate == Aggregate.MAX) {
                merged.add(same.get(0).weighing(weights.getMin()));
                merged.add(same.get(0).weighing(weights.getMax()));
            } else {
                merged.add(same.get(0).weighing(Aggregate.orZero(weights.getSum())));
            }
        }
        return merged;
    }

    private Operand weighing(double newWeight) {
        Operand copy = new Operand(key, value);
        copy.weight = newWeight;
        return copy;
    }

    boolean hasKeyOf(Operand other) {
        return key.equals(other.key);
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

package dev.tazza.command.set;

import static dev.tazza.value.ValueType.SET;

import dev.tazza.bytes.Slice;
import dev.tazza.value.SetValue;
import dev.tazza.value.ValueContext;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** Unions, intersections and differences. The operands are never changed, and one may be given more than once. */
final class SetAlgebra {
    private final ValueContext context;

    SetAlgebra(ValueContext context) {
        this.context = context;
    }

    SetValue union(List<SetValue> sets) {
        SetValue result = empty();
        sets.stream().distinct().forEach(set -> set.forEach(result::add));
        return result;
    }

    SetValue intersection(List<SetValue> sets) {
        SetValue result = empty();
        forEachCommon(sets, result::add);
        result.packIfSmall();
        return result;
    }

    /** Walks the smallest set and probes the others, the smaller first, since those rule out most. */
    static void forEachCommon(List<SetValue> sets, Consumer<Slice> visitor) {
        List<SetValue> bySize = smallestFirst(sets);
        bySize.get(0).forEach(ifInTheRest(bySize, visitor));
    }

    /** The size of the intersection, or {@code limit} if that is less. It looks no further than it has to. */
    static long countCommon(List<SetValue> sets, long limit) {
        List<SetValue> bySize = smallestFirst(sets);
        long[] count = {0};
        Consumer<Slice> counter = ifInTheRest(bySize, member -> count[0]++);
        long cursor = 0;
        do {
            cursor = bySize.get(0).scan(cursor, counter);
        } while (cursor != 0 && count[0] < limit);
        return Math.min(count[0], limit);
    }

    /** Probes the others for each member of the first or, if that is less work, strikes their members from a copy. */
    SetValue difference(List<SetValue> sets) {
        SetValue first = sets.get(0);
        List<SetValue> others = sets.stream()
                .skip(1)
                .distinct()
                .filter(set -> !set.isExhausted())
                .toList();
        if (others.contains(first)) {
            return empty();
        }
        long probes = first.size() * (others.size() + 1);
        long strikes = first.size() + others.stream().mapToLong(SetValue::size).sum();
        SetValue result = empty();
        // Probing for a member stops at the first set that has it, so about half of the probes are made.
        if (probes / 2 <= strikes) {
            first.forEach(member -> {
                if (!isInAny(others, member)) {
                    result.add(member);
                }
            });
        } else {
            first.forEach(result::add);
            others.forEach(set -> set.forEach(result::remove));
        }
        return result;
    }

    SetValue empty() {
        return SET.create(context);
    }

    private static List<SetValue> smallestFirst(List<SetValue> sets) {
        return sets.stream()
                .distinct()
                .sorted(Comparator.comparingLong(SetValue::size))
                .toList();
    }

    private static Consumer<Slice> ifInTheRest(List<SetValue> sets, Consumer<Slice> visitor) {
        return member -> {
            for (int i = 1; i < sets.size(); i++) {
                if (!sets.get(i).contains(member)) {
                    return;
                }
            }
            visitor.accept(member);
        };
    }

    private static boolean isInAny(List<SetValue> sets, Slice member) {
        for (int i = 0; i < sets.size(); i++) {
            if (sets.get(i).contains(member)) {
                return true;
            }
        }
        return false;
    }
}

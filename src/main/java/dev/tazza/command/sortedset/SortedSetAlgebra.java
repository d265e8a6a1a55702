package dev.tazza.command.sortedset;

import dev.tazza.bytes.Slice;
import dev.tazza.value.SortedSetValue;
import java.util.Comparator;
import java.util.List;

/** The union, intersection or difference of some operands. */
final class SortedSetAlgebra {
    private final List<Operand> operands;
    private final Aggregate aggregate;
    private final boolean firstIsRepeated;
    private long found;

    SortedSetAlgebra(List<Operand> operands, Aggregate aggregate) {
        this.operands = Operand.withFewRepeats(operands, aggregate);
        this.aggregate = aggregate;
        firstIsRepeated = operands.stream().skip(1).anyMatch(operands.get(0)::hasKeyOf);
    }

    void union(SortedSetValue result) {
        sortBySize();
        for (Operand operand : operands) {
            operand.forEach((member, score) -> {
                double weighted = Aggregate.orZero(aggregate.weigh(score, operand.weight));
                double soFar = result.score(member);
                result.put(member, Double.isNaN(soFar) ? weighted : aggregate.apply(soFar, weighted));
            });
        }
    }

    void intersection(SortedSetValue result) {
        sortBySize();
        operands.get(0).forEach((member, score) -> {
            double combined = scoreInAll(member, score);
            if (!Double.isNaN(combined)) {
                result.put(member, combined);
            }
        });
    }

    long intersectionSize(long limit) {
        sortBySize();
        found = 0;
        long cursor = 0;
        do {
            cursor = operands.get(0)
                    .scan(cursor, (member, score) -> found += Double.isNaN(scoreInAll(member, score)) ? 0 : 1);
        } while (cursor != 0 && found < limit);
        return Math.min(found, limit);
    }

    /** Either asks the others about each member of the first, or copies the first and takes theirs away. */
    void difference(SortedSetValue result) {
        Operand first = operands.get(0);
        List<Operand> others =
                operands.stream().skip(1).filter(other -> other.size() > 0).toList();
        if (firstIsRepeated) {
            return;
        }
        long costOfAsking = first.size() * others.size() / 2;
        if (costOfAsking <= operands.stream().mapToLong(Operand::size).sum()) {
            first.forEach((member, score) -> {
                if (others.stream().allMatch(other -> Double.isNaN(other.score(member)))) {
                    result.put(member, score);
                }
            });
        } else {
            first.forEach(result::put);
            others.forEach(other -> other.forEach((member, score) -> result.remove(member)));
        }
    }

    /** Sums of doubles depend on their order, and this is the one that Redis takes. */
    private void sortBySize() {
        operands.sort(Comparator.comparingLong(Operand::size));
    }

    /** The combined score of a member of the first operand, or NaN if another lacks it. */
    private double scoreInAll(Slice member, double firstScore) {
        Operand first = operands.get(0);
        double combined = Aggregate.orZero(aggregate.weigh(firstScore, first.weight));
        for (int i = 1; i < operands.size(); i++) {
            Operand other = operands.get(i);
            double score = other.sharesViewWith(first) ? firstScore : other.score(member);
            if (Double.isNaN(score)) {
                return Double.NaN;
            }
            combined = aggregate.apply(combined, aggregate.weigh(score, other.weight));
        }
        return combined;
    }
}

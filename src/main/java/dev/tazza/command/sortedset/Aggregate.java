package dev.tazza.command.sortedset;

/** How the weighted scores of one member are combined. Where infinities would make a score NaN, it is zero. */
enum Aggregate {
    SUM,
    MIN,
    MAX,
    /** The sum of the weights alone. */
    COUNT;

    static double orZero(double score) {
        return Double.isNaN(score) ? 0 : score;
    }

    double weigh(double score, double weight) {
        return this == COUNT ? weight : score * weight;
    }

    double apply(double soFar, double next) {
        return switch (this) {
            case SUM, COUNT -> orZero(soFar + next);
            case MIN -> next < soFar ? next : soFar;
            case MAX -> next > soFar ? next : soFar;
        };
    }
}

package dev.tazza.command.sortedset;

/** How the weighted scores of one member are combined. Where infinities would make a score NaN, it is zero. */
enum Aggregate {
    SUM,
    MIN,
    MAX;

    static double orZero(double score) {
        return Double.isNaN(score) ? 0 : score;
    }

    double apply(double soFar, double next) {
        return switch (this) {
            case SUM -> orZero(soFar + next);
            case MIN -> next < soFar ? next : soFar;
            case MAX -> next > soFar ? next : soFar;
        };
    }
}

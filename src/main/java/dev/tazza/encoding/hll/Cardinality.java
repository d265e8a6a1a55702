package dev.tazza.encoding.hll;

/**
 * The improved estimator of Ertl, "New cardinality estimation algorithms for HyperLogLog sketches". It corrects for
 * empty and for full registers with a series each, and so needs no table of biases.
 */
final class Cardinality {
    /** One over twice the natural logarithm of two. */
    private static final double ALPHA = 0.7213475204444817;

    private Cardinality() {}

    /** Takes the number of registers of each rank. */
    static long estimate(int[] histogram) {
        double registers = HyperLogLog.REGISTERS;
        double sum = registers * tau(1 - histogram[HyperLogLog.RANK_BITS + 1] / registers);
        for (int rank = HyperLogLog.RANK_BITS; rank > 0; rank--) {
            sum = (sum + histogram[rank]) / 2;
        }
        return Math.round(ALPHA * registers * registers / (sum + registers * sigma(histogram[0] / registers)));
    }

    /** x + the sum over k from 1 of x^(2^k) 2^(k-1). */
    private static double sigma(double x) {
        if (x == 1) {
            return Double.POSITIVE_INFINITY;
        }
        double sum = x;
        for (double power = x * x, weight = 1; sum + power * weight != sum; power *= power, weight *= 2) {
            sum += power * weight;
        }
        return sum;
    }

    /** A third of: 1 - x - the sum over k from 1 of (1 - x^(2^-k))^2 2^-k. */
    private static double tau(double x) {
        if (x == 0) {
            return 0;
        }
        double sum = 1 - x;
        for (double root = Math.sqrt(x), weight = 0.5; ; root = Math.sqrt(root), weight /= 2) {
            double next = sum - (1 - root) * (1 - root) * weight;
            if (next == sum) {
                return sum / 3;
            }
            sum = next;
        }
    }
}

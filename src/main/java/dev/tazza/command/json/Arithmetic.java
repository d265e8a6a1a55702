package dev.tazza.command.json;

import dev.tazza.encoding.json.JsonType;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.resp.CommandError;
import java.math.BigInteger;

/**
 * Two signed 64-bit integers give an exact one or an error. With a larger integer the result is exact while it fits 64
 * bits. Anything else is computed in doubles.
 */
enum Arithmetic {
    ADD,
    MULTIPLY,
    POWER;

    private static final String OVERFLOW = "numeric overflow";

    Leaf apply(Leaf left, Leaf right) {
        if (left.type() == JsonType.INTEGER && right.type() == JsonType.INTEGER) {
            BigInteger result = exactly(left.integerValue(), right.integerValue());
            boolean signed = left.isLong() && right.isLong();
            if (result.bitLength() <= (signed || result.signum() < 0 ? Long.SIZE - 1 : Long.SIZE)) {
                return Leaf.of(result);
            }
            CommandError.refuseIf(signed, OVERFLOW);
        }
        double result = switch (this) {
            case ADD -> left.doubleValue() + right.doubleValue();
            case MULTIPLY -> left.doubleValue() * right.doubleValue();
            // Strictly, so that a replica on another processor gets the same bits.
            case POWER -> StrictMath.pow(left.doubleValue(), right.doubleValue());
        };
        CommandError.refuseIf(!Double.isFinite(result), "result is not a number");
        return Leaf.of(result);
    }

    private BigInteger exactly(BigInteger left, BigInteger right) {
        return switch (this) {
            case ADD -> left.add(right);
            case MULTIPLY -> left.multiply(right);
            case POWER -> power(left, right);
        };
    }

    /** Beyond the 64th power only the parity of the exponent matters: the base is -1, 0 or 1, or the result too large. */
    private static BigInteger power(BigInteger base, BigInteger exponent) {
        CommandError.refuseIf(exponent.signum() < 0 || exponent.bitLength() > Integer.SIZE, OVERFLOW);
        long times = exponent.longValue();
        return base.pow((int) Math.min(times, Long.SIZE + times % 2));
    }
}

package dev.tazza.command.json.path;

import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonType;
import dev.tazza.encoding.json.Leaf;
import java.math.BigDecimal;
import java.util.function.IntPredicate;

/** Equality and order of JSON values. The order of an object's members makes no difference. */
public final class Comparison {
    /** Every integer of so many digits is a double. */
    private static final int EXACT_DIGITS = 15;
    /** What comparing two numbers as exact decimals costs. */
    private static final int DECIMAL_STEPS = 256;

    private Comparison() {}

    /** Equal, and with the same types of number: 1 is not 1.0. */
    public static boolean identical(JsonNode left, JsonNode right, Budget budget) {
        return equal(left, right, true, budget);
    }

    static boolean equal(JsonNode left, JsonNode right, Budget budget) {
        return equal(left, right, false, budget);
    }

    /** Holds for two scalars of one kind if the sign of their difference passes the test. */
    static Condition.Relation ordered(IntPredicate test) {
        return (left, right, budget) -> {
            budget.visit(left);
            budget.visit(right);
            return areAlike(left.type(), right.type())
                    && !left.type().isContainer()
                    && test.test(compare((Leaf) left, (Leaf) right, budget));
        };
    }

    private static boolean equal(JsonNode left, JsonNode right, boolean strictly, Budget budget) {
        budget.visit(left);
        budget.visit(right);
        JsonType type = left.type();
        if (strictly ? type != right.type() : !areAlike(type, right.type())) {
            return false;
        }
        if (type.isNumeric()) {
            return compare((Leaf) left, (Leaf) right, budget) == 0;
        }
        if (!type.isContainer()) {
            budget.spend(Math.min(left.textLength(), right.textLength()));
            return ((Leaf) left).text().equals(((Leaf) right).text());
        }
        if (left.size() != right.size()) {
            return false;
        }
        JsonNode.Children others = right.children();
        for (JsonNode.Children children = left.children(); children.next() && others.next(); ) {
            JsonNode other = others.value();
            if (type == JsonType.OBJECT) {
                budget.spend(children.name().length() + (long) others.name().length());
                if (!children.name().equals(others.name())) {
                    budget.visit(right);
                    other = right.member(children.name());
                }
            }
            if (other == null || !equal(children.value(), other, strictly, budget)) {
                return false;
            }
        }
        return true;
    }

    private static boolean areAlike(JsonType left, JsonType right) {
        return left == right || (left.isNumeric() && right.isNumeric());
    }

    private static int compare(Leaf left, Leaf right, Budget budget) {
        if (left.type() == JsonType.STRING) {
            budget.spend(left.textLength() + right.textLength());
            return left.stringValue().compareTo(right.stringValue());
        }
        if (!left.type().isNumeric()) {
            return Boolean.compare(left.isTrue(), right.isTrue());
        }
        if (left.isLong() && right.isLong()) {
            return Long.compare(left.longValue(), right.longValue());
        }
        double one = left.doubleValue();
        double other = right.doubleValue();
        if (one != other) {
            return one < other ? -1 : 1;
        }
        if (isDouble(left) && isDouble(right)) {
            return 0;
        }
        budget.spend(DECIMAL_STEPS);
        return exact(left).compareTo(exact(right));
    }

    private static boolean isDouble(Leaf number) {
        return number.type() == JsonType.NUMBER || number.textLength() <= EXACT_DIGITS;
    }

    private static BigDecimal exact(Leaf number) {
        return isDouble(number) ? new BigDecimal(number.doubleValue()) : new BigDecimal(number.integerValue());
    }
}

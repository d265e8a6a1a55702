package dev.tazza.command.json.path;

import dev.tazza.encoding.json.JsonNode;
import java.util.List;

/** The test of a filter. */
sealed interface Condition {
    /** A test of two values. */
    @FunctionalInterface
    interface Relation {
        boolean holds(JsonNode left, JsonNode right, Budget budget);
    }

    boolean holds(JsonNode current, Evaluation evaluation);

    record All(List<Condition> conditions) implements Condition {
        @Override
        public boolean holds(JsonNode current, Evaluation evaluation) {
            for (Condition condition : conditions) {
                if (!condition.holds(current, evaluation)) {
                    return false;
                }
            }
            return true;
        }
    }

    record Any(List<Condition> conditions) implements Condition {
        @Override
        public boolean holds(JsonNode current, Evaluation evaluation) {
            for (Condition condition : conditions) {
                if (condition.holds(current, evaluation)) {
                    return true;
                }
            }
            return false;
        }
    }

    record Not(Condition condition) implements Condition {
        @Override
        public boolean holds(JsonNode current, Evaluation evaluation) {
            return !condition.holds(current, evaluation);
        }
    }

    record Exists(Operand operand) implements Condition {
        @Override
        public boolean holds(JsonNode current, Evaluation evaluation) {
            return !operand.values(current, evaluation).isEmpty();
        }
    }

    /** As in RedisJSON, it holds if it does for any pair of values, and so never for a side that has none. */
    record Related(Operand left, Relation relation, Operand right) implements Condition {
        @Override
        public boolean holds(JsonNode current, Evaluation evaluation) {
            List<JsonNode> lefts = left.values(current, evaluation);
            List<JsonNode> rights = right.values(current, evaluation);
            for (int i = 0; i < lefts.size() && !rights.isEmpty(); i++) {
                for (JsonNode other : rights) {
                    if (relation.holds(lefts.get(i), other, evaluation.budget)) {
                        return true;
                    }
                }
            }
            return false;
        }
    }
}

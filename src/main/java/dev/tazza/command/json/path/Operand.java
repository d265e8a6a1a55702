package dev.tazza.command.json.path;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonType;
import dev.tazza.encoding.json.Leaf;
import java.util.List;

/** What a filter compares. It has any number of values, which are none for a member that is missing. */
sealed interface Operand {
    List<JsonNode> values(JsonNode current, Evaluation evaluation);

    record Literal(Leaf value) implements Operand {
        @Override
        public List<JsonNode> values(JsonNode current, Evaluation evaluation) {
            evaluation.budget.visit(value);
            return List.of(value);
        }
    }

    /** A path from {@code $} or from {@code @}. */
    record Query(boolean fromRoot, List<Segment> segments) implements Operand {
        @Override
        public List<JsonNode> values(JsonNode current, Evaluation evaluation) {
            evaluation.budget.visit(Leaf.NULL);
            return fromRoot ? evaluation.valuesFromRoot(segments) : evaluation.valuesFrom(current, segments);
        }
    }

    /** {@code count(query)} */
    record Count(Query query) implements Operand {
        @Override
        public List<JsonNode> values(JsonNode current, Evaluation evaluation) {
            return List.of(Leaf.of(query.values(current, evaluation).size()));
        }
    }

    /** {@code value(query)}: its value if it has exactly one. */
    record Single(Query query) implements Operand {
        @Override
        public List<JsonNode> values(JsonNode current, Evaluation evaluation) {
            List<JsonNode> values = query.values(current, evaluation);
            return values.size() == 1 ? values : List.of();
        }
    }

    /** {@code length(operand)}: the characters of a string, or the children of a container. */
    record Length(Operand operand) implements Operand {
        @Override
        public List<JsonNode> values(JsonNode current, Evaluation evaluation) {
            List<JsonNode> values = operand.values(current, evaluation);
            JsonNode value = values.size() == 1 ? values.get(0) : Leaf.NULL;
            evaluation.budget.visit(value);
            if (value.type() == JsonType.STRING) {
                evaluation.budget.spend(value.textLength());
                return List.of(Leaf.of(characters(((Leaf) value).stringValue())));
            }
            return value.type().isContainer() ? List.of(Leaf.of(value.size())) : List.of();
        }

        private static int characters(Slice utf8) {
            int count = 0;
            for (int i = 0; i < utf8.length(); i++) {
                count += (utf8.at(i) & 0xC0) == 0x80 ? 0 : 1;
            }
            return count;
        }
    }
}

package dev.tazza.command.json.path;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonType;
import dev.tazza.encoding.json.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Picks children of a container. */
sealed interface Selector {
    void select(Place container, Evaluation evaluation, Consumer<Place> found);

    static void eachChild(Place container, Budget budget, Consumer<Place> visitor) {
        boolean isObject = container.node().type() == JsonType.OBJECT;
        budget.visit(container.node());
        int index = 0;
        for (JsonNode.Children children = container.node().children(); children.next(); ) {
            JsonNode child = children.value();
            budget.visit(child);
            if (isObject) {
                Slice name = children.name();
                budget.spend(name.length());
                visitor.accept(container.member(name, child));
            } else {
                visitor.accept(container.element(index++, child));
            }
        }
    }

    /** {@code .name} or {@code ['name']}; the name is in canonical form. */
    record Name(Slice name) implements Selector {
        @Override
        public void select(Place container, Evaluation evaluation, Consumer<Place> found) {
            evaluation.budget.lookUp(container.node(), name);
            JsonNode member = container.node().member(name);
            if (member != null) {
                found.accept(container.member(name, member));
            }
        }
    }

    /** {@code [2]} or {@code [-1]}. As in RedisJSON, one that counts back past the start means the first element. */
    record Index(long index) implements Selector {
        /** Finding an element of a large array means a scan of its page. */
        private static final int PAGE_STEPS = 512;

        @Override
        public void select(Place container, Evaluation evaluation, Consumer<Place> found) {
            JsonNode array = container.node();
            evaluation.budget.visit(array);
            if (array.type() == JsonType.ARRAY) {
                int size = array.size();
                evaluation.budget.spend(Math.min(size, PAGE_STEPS));
                long position = index >= 0 ? index : Math.max(0, size + index);
                if (position < size) {
                    found.accept(container.element((int) position, array.element((int) position)));
                }
            }
        }
    }

    /** {@code [start:end:step]} */
    record Range(@Nullable Long start, @Nullable Long end, long step) implements Selector {
        @Override
        public void select(Place container, Evaluation evaluation, Consumer<Place> found) {
            JsonNode array = container.node();
            evaluation.budget.visit(array);
            if (array.type() != JsonType.ARRAY || step == 0) {
                return;
            }
            int size = array.size();
            evaluation.budget.spend(Math.min(size, Index.PAGE_STEPS));
            if (step > 0) {
                int from = bound(start, 0, size, 0);
                pick(container, from, bound(end, size, size, 0), from, evaluation.budget, found);
            } else {
                int last = bound(start, size - 1, size, -1);
                List<Place> picked = new ArrayList<>();
                pick(container, bound(end, -1, size, -1) + 1, last + 1, last, evaluation.budget, place -> {
                    evaluation.budget.holdMatch();
                    picked.add(place);
                });
                evaluation.budget.releaseMatches(picked.size());
                Collections.reverse(picked);
                picked.forEach(found);
            }
        }

        private void pick(Place array, int from, int to, int anchor, Budget budget, Consumer<Place> found) {
            JsonNode.Children elements = array.node().childrenFrom(from);
            for (int index = from; index < to && elements.next(); index++) {
                budget.visit(elements.value());
                if ((index - anchor) % step == 0) {
                    found.accept(array.element(index, elements.value()));
                }
            }
        }

        private static int bound(@Nullable Long given, int otherwise, int size, int least) {
            return given == null
                    ? otherwise
                    : (int) Math.max(least, Math.min(size + least, given >= 0 ? given : size + given));
        }
    }

    /** {@code .*} or {@code [*]} */
    record Wildcard() implements Selector {
        @Override
        public void select(Place container, Evaluation evaluation, Consumer<Place> found) {
            eachChild(container, evaluation.budget, found);
        }
    }

    /** {@code [?condition]} */
    record Filter(Condition condition) implements Selector {
        @Override
        public void select(Place container, Evaluation evaluation, Consumer<Place> found) {
            eachChild(container, evaluation.budget, child -> {
                if (condition.holds(child.node(), evaluation)) {
                    found.accept(child);
                }
            });
        }
    }
}

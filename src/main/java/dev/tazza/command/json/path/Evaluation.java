package dev.tazza.command.json.path;

import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.Place;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run of a path over one document. */
final class Evaluation {
    final Budget budget;

    private final JsonNode root;

    /** A path from {@code $} inside a filter has the same values for every child, so it is followed once. */
    private @Nullable IdentityHashMap<List<Segment>, List<JsonNode>> fromRoot;

    Evaluation(JsonNode root, Budget budget) {
        this.root = root;
        this.budget = budget;
    }

    /** Works a segment at a time, so that the length of a path takes no room on the stack. */
    List<Place> select(List<Segment> segments, JsonNode start) {
        List<Place> places = List.of(Place.root(start));
        budget.holdMatch();
        for (int i = 0; i < segments.size() && !places.isEmpty(); i++) {
            List<Place> next = new ArrayList<>(places.size());
            Consumer<Place> found = place -> {
                budget.holdMatch();
                next.add(place);
            };
            for (Place place : places) {
                apply(segments.get(i), place, found);
            }
            budget.releaseMatches(places.size());
            places = next;
        }
        return places;
    }

    List<JsonNode> valuesFrom(JsonNode current, List<Segment> segments) {
        List<JsonNode> values = values(segments, current);
        budget.releaseMatches(values.size());
        return values;
    }

    List<JsonNode> valuesFromRoot(List<Segment> segments) {
        if (fromRoot == null) {
            fromRoot = new IdentityHashMap<>(4);
        }
        List<JsonNode> values = fromRoot.get(segments);
        if (values == null) {
            values = values(segments, root);
            fromRoot.put(segments, values);
        }
        return values;
    }

    private List<JsonNode> values(List<Segment> segments, JsonNode start) {
        List<Place> places = select(segments, start);
        List<JsonNode> values = new ArrayList<>(places.size());
        places.forEach(place -> values.add(place.node()));
        return values;
    }

    private void apply(Segment segment, Place place, Consumer<Place> found) {
        if (!place.node().type().isContainer()) {
            return;
        }
        for (Selector selector : segment.selectors()) {
            selector.select(place, this, found);
        }
        if (segment.descends()) {
            Selector.eachChild(place, budget, child -> apply(segment, child, found));
        }
    }
}

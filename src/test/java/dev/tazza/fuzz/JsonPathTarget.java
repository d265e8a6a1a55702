package dev.tazza.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import dev.tazza.bytes.Slice;
import dev.tazza.command.json.path.Budget;
import dev.tazza.command.json.path.JsonPath;
import dev.tazza.encoding.json.CanonicalText;
import dev.tazza.encoding.json.Edit;
import dev.tazza.encoding.json.JsonException;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonReader;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.encoding.json.Place;
import dev.tazza.resp.CommandError;
import java.util.List;
import java.util.stream.Stream;

/** The first line is a path and the rest a document. */
final class JsonPathTarget implements FuzzTarget {
    private static final String DOCUMENT = "{\"a\":[1,-2.5e3,\"x\\n\",{\"b\":null,\"a\":[true]}],\"b\":\"\\u00e9\"}";

    @Override
    public List<String> seeds() {
        return Stream.of(
                        "a[3].b",
                        "$..a[-1:0:-2,0,*]['a',\"\\u0062\"]",
                        "$..[?(@.b == null || !(@ >= -1.5e2) && $.b != 'x')]",
                        "$.a[?@ =~ '(?i)[w-y]{1,2}\\\\s' || match(@.b, $.b)]",
                        "$.*[?length(@) < count($..*) && value(@..b)==true]")
                .map(path -> path + "\n" + DOCUMENT)
                .toList();
    }

    @Override
    public boolean accepts(String input) {
        String[] parts = input.split("\n", 2);
        JsonNode root;
        List<Place> places;
        try {
            root = JsonReader.read(Slice.of(parts.length < 2 ? DOCUMENT : parts[1]))
                    .node();
            places = new JsonPath(Slice.of(parts[0])).select(root, new Budget(bytes -> bytes < 16 << 20));
        } catch (JsonException | CommandError refused) {
            return false;
        }
        Edit edit = new Edit(root);
        for (Place place : places) {
            assertEquals(print(place.node()), print(follow(place, root)), "a match is where it says");
            edit.at(place).replace(Leaf.TRUE);
        }
        long length = root.textLength() + edit.growth();
        Slice edited = print(edit.applyTo(root));
        assertEquals(length, edited.length(), "an edit is as long as was planned");
        assertEquals(edited, print(JsonReader.read(edited).node()), "text stays canonical");
        return true;
    }

    private static JsonNode follow(Place place, JsonNode root) {
        if (place.parent() == null) {
            return root;
        }
        JsonNode parent = follow(place.parent(), root);
        return place.name() == null ? parent.element(place.index()) : parent.member(place.name());
    }

    private static Slice print(JsonNode node) {
        assertNotNull(node);
        CanonicalText text = new CanonicalText(0);
        node.print(text::raw);
        return text.view();
    }
}

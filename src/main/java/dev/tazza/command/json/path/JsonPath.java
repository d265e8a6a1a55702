package dev.tazza.command.json.path;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.json.CanonicalText;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.Place;
import dev.tazza.resp.CommandError;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A path as a client gave it. A JSONPath begins with {@code $}. Anything else is a legacy path, which selects as if
 * {@code $} or {@code $.} stood before it, and differs in that commands answer with one value instead of a list.
 *
 * <p>It is parsed when it is first used: as in RedisJSON, a bad path is no error while the key is missing.
 */
public final class JsonPath {
    private static final int MAX_BYTES = 256 << 10;
    private static final Slice DOT = Slice.of(".");

    private final Slice text;
    private @Nullable List<Segment> segments;

    public JsonPath(Slice text) {
        CommandError.refuseIf(text.length() > MAX_BYTES, "JSON path is longer than 256 KB");
        this.text = text;
    }

    /** What a command means when it is given no path. */
    public static JsonPath legacyRoot() {
        return new JsonPath(DOT);
    }

    public Slice text() {
        return text;
    }

    public boolean isLegacy() {
        return text.isEmpty() || text.at(0) != '$' || (text.length() > 1 && text.at(1) != '.' && text.at(1) != '[');
    }

    public boolean isRoot() {
        return text.length() == 1 && (text.at(0) == '$' || text.at(0) == '.');
    }

    public boolean isWellFormed() {
        try {
            segments();
            return true;
        } catch (CommandError malformed) {
            return false;
        }
    }

    /** The matches in the order of the document, with those that are selected twice listed twice. */
    public List<Place> select(JsonNode root, Budget budget) {
        return new Evaluation(root, budget).select(segments(), root);
    }

    /** Whether it is only names and indexes, and so can match one place at most. */
    public boolean isSingular() {
        return segments().stream().allMatch(Segment::isSingular);
    }

    /** For a singular path that is not the root: the name in which it ends, or null for an index. */
    public @Nullable Slice lastName() {
        Segment last = segments().get(segments().size() - 1);
        return last.selectors().get(0) instanceof Selector.Name name ? name.name() : null;
    }

    /** The matches of all but the last segment. */
    public List<Place> selectParents(JsonNode root, Budget budget) {
        return new Evaluation(root, budget)
                .select(segments().subList(0, segments().size() - 1), root);
    }

    private List<Segment> segments() {
        if (segments == null) {
            segments = isRoot() ? List.of() : PathParser.parse(isLegacy() ? withRoot() : text);
        }
        return segments;
    }

    private Slice withRoot() {
        return new CanonicalText(text.length() + 2)
                .raw(text.startsWith(DOT) ? "$" : "$.")
                .raw(text)
                .view();
    }
}

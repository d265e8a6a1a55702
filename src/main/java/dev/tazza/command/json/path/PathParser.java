package dev.tazza.command.json.path;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.json.CanonicalText;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Parses whatever RedisJSON 8.8 or RFC 9535 takes for a JSONPath.
 *
 * <pre>
 * path       $ segments
 * segments   [name | *] { .name | .* | [.]bracket | ..name | ..* | ..bracket }
 * bracket    "[" selector {, selector} "]"
 * selector   string | * | index | [start]:[end][:[step]] | ? any
 * any        all {|| all}
 * all        test {&amp;&amp; test}
 * test       ! test | (any) | match(operand, operand) | search(operand, operand) | operand [relation operand]
 * operand    query | string | number | true | false | null | length(operand) | count(query) | value(query)
 * query      $ segments | &#64; segments
 * </pre>
 */
final class PathParser {
    private static final int MAX_NESTING = 64;
    private static final String SELECTORS = "'<string>', '<number>', '*', ['start:end:steps'], '?'";

    private final PathScanner in;
    private int nesting;

    private PathParser(Slice text) {
        in = new PathScanner(text);
    }

    static List<Segment> parse(Slice text) {
        PathParser parser = new PathParser(text);
        parser.in.expect("$");
        List<Segment> segments = parser.segments();
        if (parser.in.peek() >= 0) {
            throw parser.in.expected("'.', '..', '['");
        }
        return segments;
    }

    private List<Segment> segments() {
        List<Segment> segments = new ArrayList<>(4);
        Selector bare = shorthand();
        if (bare != null) {
            segments.add(new Segment(List.of(bare), false));
        }
        while (in.peek() == '.' || in.peek() == '[') {
            boolean descends = in.take("..");
            if (!descends) {
                in.take(".");
            }
            segments.add(new Segment(in.take("[") ? bracket() : List.of(requiredShorthand()), descends));
        }
        return segments;
    }

    private @Nullable Selector shorthand() {
        if (in.take("*")) {
            return new Selector.Wildcard();
        }
        Slice name = in.name();
        return name == null ? null : new Selector.Name(name);
    }

    private Selector requiredShorthand() {
        Selector selector = shorthand();
        if (selector == null) {
            throw in.expected("<string>, '*', '['");
        }
        return selector;
    }

    private List<Selector> bracket() {
        List<Selector> selectors = separated(",", this::selector);
        in.expect("]");
        return selectors;
    }

    private Selector selector() {
        if (in.seesString()) {
            return new Selector.Name(CanonicalText.escape(in.string()));
        }
        if (in.take("*")) {
            return new Selector.Wildcard();
        }
        if (in.take("?")) {
            return new Selector.Filter(any());
        }
        Long start = in.integer();
        if (in.take(":")) {
            Long end = in.integer();
            Long step = in.take(":") ? in.integer() : null;
            return new Selector.Range(start, end, step == null ? 1 : step);
        }
        if (start == null) {
            throw in.expected(SELECTORS);
        }
        return new Selector.Index(start);
    }

    private Condition any() {
        List<Condition> alternatives = separated("||", this::all);
        return alternatives.size() == 1 ? alternatives.get(0) : new Condition.Any(alternatives);
    }

    private Condition all() {
        List<Condition> parts = separated("&&", () -> nested(this::test));
        return parts.size() == 1 ? parts.get(0) : new Condition.All(parts);
    }

    private Condition test() {
        if (in.take("!")) {
            return new Condition.Not(nested(this::test));
        }
        if (in.take("(")) {
            return closed(any());
        }
        boolean whole = in.take("match(");
        if (whole || in.take("search(")) {
            Operand text = operand();
            in.expect(",");
            return closed(new Condition.Related(text, new RegexMatch(whole), operand()));
        }
        Operand left = operand();
        if (in.take("!=")) {
            return new Condition.Not(new Condition.Related(left, Comparison::equal, operand()));
        }
        Condition.Relation relation = relation();
        if (relation != null) {
            return new Condition.Related(left, relation, operand());
        }
        if (!(left instanceof Operand.Query || left instanceof Operand.Literal)) {
            throw in.expected("'==', '!=', '<', '<=', '>', '>='");
        }
        return new Condition.Exists(left);
    }

    private Condition.@Nullable Relation relation() {
        if (in.take("==")) {
            return Comparison::equal;
        } else if (in.take("=~")) {
            return new RegexMatch(false);
        } else if (in.take("<=")) {
            return Comparison.ordered(sign -> sign <= 0);
        } else if (in.take(">=")) {
            return Comparison.ordered(sign -> sign >= 0);
        } else if (in.take("<")) {
            return Comparison.ordered(sign -> sign < 0);
        }
        return in.take(">") ? Comparison.ordered(sign -> sign > 0) : null;
    }

    private Operand operand() {
        if (in.seesString()) {
            return new Operand.Literal(Leaf.ofString(in.string()));
        } else if (in.seesNumber()) {
            return new Operand.Literal(in.number());
        } else if (in.take("true")) {
            return new Operand.Literal(Leaf.TRUE);
        } else if (in.take("false")) {
            return new Operand.Literal(Leaf.FALSE);
        } else if (in.take("null")) {
            return new Operand.Literal(Leaf.NULL);
        } else if (in.take("length(")) {
            return closed(new Operand.Length(nested(this::operand)));
        } else if (in.take("count(")) {
            return closed(new Operand.Count(query()));
        }
        return in.take("value(") ? closed(new Operand.Single(query())) : query();
    }

    private Operand.Query query() {
        boolean fromRoot = in.take("$");
        if (!fromRoot && !in.take("@")) {
            throw in.expected("'@', '$', a value");
        }
        return new Operand.Query(fromRoot, segments());
    }

    private <T> T closed(T parsed) {
        in.expect(")");
        return parsed;
    }

    private <T> T nested(Supplier<T> part) {
        CommandError.refuseIf(++nesting > MAX_NESTING, "JSON path is nested more than 64 deep");
        T parsed = part.get();
        nesting--;
        return parsed;
    }

    private <T> List<T> separated(String separator, Supplier<T> part) {
        List<T> parts = new ArrayList<>(2);
        do {
            parts.add(part.get());
        } while (in.take(separator));
        return parts;
    }
}

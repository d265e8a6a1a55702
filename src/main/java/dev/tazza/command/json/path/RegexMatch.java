package dev.tazza.command.json.path;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonType;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.resp.CommandError;
import org.jspecify.annotations.Nullable;

/**
 * Holds if the string on the left matches the regular expression on the right. RE2/J runs it, in time proportional to the
 * text times the size of its program, and that product is paid beforehand. A bad expression matches nothing.
 */
final class RegexMatch implements Condition.Relation {
    private static final int MAX_EXPRESSION_BYTES = 2048;
    private static final int MAX_PROGRAM_SIZE = 4096;
    private static final int MAX_ESTIMATED_SIZE = 200_000;
    private static final int MAX_REPETITIONS = 1000;
    private static final int STEPS_TO_COMPILE = 256;
    private static final int STEPS_TO_RUN = 4;

    private final boolean whole;
    private @Nullable Slice source;
    private @Nullable Pattern pattern;

    /** Unless {@code whole}, a part of the string is enough. */
    RegexMatch(boolean whole) {
        this.whole = whole;
    }

    @Override
    public boolean holds(JsonNode text, JsonNode expression, Budget budget) {
        budget.visit(expression);
        if (text.type() != JsonType.STRING || expression.type() != JsonType.STRING) {
            return false;
        }
        Leaf given = (Leaf) expression;
        if (!given.text().equals(source)) {
            pattern = compile(given.stringValue(), budget);
            source = given.text().copy();
        }
        if (pattern == null) {
            return false;
        }
        budget.spend(STEPS_TO_RUN * text.textLength() * pattern.programSize());
        String subject = ((Leaf) text).stringValue().toUtf8();
        return whole ? pattern.matches(subject) : pattern.matcher(subject).find();
    }

    private static @Nullable Pattern compile(Slice expression, Budget budget) {
        requireSmall(expression.length() <= MAX_EXPRESSION_BYTES);
        String syntax = expression.toUtf8();
        long estimate = estimateSize(syntax);
        requireSmall(estimate <= MAX_ESTIMATED_SIZE);
        budget.spend(STEPS_TO_COMPILE * (estimate + 32));
        CaseFolding.check(syntax, budget);
        try {
            Pattern compiled = Pattern.compile(syntax);
            requireSmall(compiled.programSize() <= MAX_PROGRAM_SIZE);
            return compiled;
        } catch (PatternSyntaxException invalid) {
            return null;
        }
    }

    /**
     * RE2 writes a counted repetition out in full, so {@code ((a{999}){999}){999}} must be refused before it is built.
     * This bounds the size without parsing: a count after a single character adds to it, and any other multiplies it.
     */
    private static long estimateSize(String syntax) {
        long sum = syntax.length();
        long product = 1;
        for (int at = syntax.indexOf('{', 1); at > 0; at = syntax.indexOf('{', at + 1)) {
            int count = 0;
            int number = 0;
            for (int i = at + 1; i < syntax.length() && "0123456789,".indexOf(syntax.charAt(i)) >= 0; i++) {
                number = syntax.charAt(i) == ',' ? 0 : Math.min(MAX_REPETITIONS, 10 * number + syntax.charAt(i) - '0');
                count = Math.max(count, number);
            }
            if (")}*+?".indexOf(syntax.charAt(at - 1)) >= 0 || syntax.startsWith("\\E", at - 2)) {
                product = Math.min(MAX_ESTIMATED_SIZE + 1, product * Math.max(1, count));
            } else {
                sum += count;
            }
        }
        return sum * product;
    }

    private static void requireSmall(boolean small) {
        CommandError.refuseIf(!small, "regular expression in JSON path is too large");
    }
}

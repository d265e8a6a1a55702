package dev.tazza.command.array;

import dev.tazza.bytes.Ascii;
import dev.tazza.resp.CommandError;
import java.util.Set;

/**
 * Rewrites a POSIX extended regular expression in RE2's syntax, with the errors that Redis gives. The two differ in
 * details: in POSIX a backslash between brackets is itself, a stray {@code )} is too, and {@code {,3}} is a bound.
 *
 * <p>RE2 writes a counted repetition out in full, so {@code ((a{255}){255}){255}} would be a program of 16 million
 * steps. The size is therefore added up here, and refused before anything is built.
 */
final class PosixSyntax {
    /** A piece of the result, and the steps of program that it becomes. */
    private record Piece(String syntax, long steps) {}

    /** Twice what the longest expression takes without counted repetitions. */
    private static final int MAX_STEPS = 4096;

    private static final int MAX_DEPTH = 200;
    private static final int MAX_REPETITIONS = 255;
    private static final int MAX_BYTE = 0xFF;
    private static final Piece EMPTY = new Piece("(?:)", 1);
    private static final Set<String> CLASSES = Set.of(
            "alnum", "alpha", "blank", "cntrl", "digit", "graph", "lower", "print", "punct", "space", "upper",
            "xdigit");

    private final String source;
    private int at;
    private int unclosed;
    private int depth;
    private int groups;

    private PosixSyntax(String source) {
        this.source = source;
    }

    /** Each character of {@code expression} stands for a byte. */
    static String toRe2(String expression) {
        return new PosixSyntax(expression).alternatives().syntax;
    }

    private Piece alternatives() {
        StringBuilder syntax = new StringBuilder();
        long steps = 0;
        while (at < source.length() && !(unclosed > 0 && sees(")"))) {
            Piece next = take("|") ? new Piece("|", 1) : repeated();
            syntax.append(next.syntax);
            steps = checked(steps + next.steps);
        }
        return new Piece(syntax.toString(), steps);
    }

    private Piece repeated() {
        Piece piece = seesOneOf("*+?{") ? EMPTY : atom();
        while (seesOneOf("*+?{")) {
            char operator = source.charAt(at++);
            piece = operator == '{' ? counted(piece) : new Piece(grouped(piece) + operator, checked(piece.steps + 1));
            // Whether a repetition is lazy makes no difference to whether there is a match.
            if (!take("?") && seesOneOf("*+")) {
                throw invalid("Invalid use of repetition operators");
            }
        }
        return piece;
    }

    private Piece counted(Piece piece) {
        int start = at;
        int least = number(10, Integer.MAX_VALUE, 0);
        int most = take(",") ? number(10, Integer.MAX_VALUE, -1) : least;
        if (most >= 0 && most < least) {
            throw invalid("Invalid contents of {}");
        }
        if (Math.max(least, most) > MAX_REPETITIONS) {
            throw invalid("Maximum repetition in {} larger than " + MAX_REPETITIONS);
        }
        if (at == start || !take("}")) {
            throw invalid(at == source.length() ? "Missing '}'" : "Invalid contents of {}");
        }
        long steps = piece.steps * Math.max(1, Math.max(least, most)) + Math.max(1, most - least);
        return new Piece(grouped(piece) + "{" + least + "," + (most < 0 ? "" : most) + "}", checked(steps));
    }

    private Piece atom() {
        char first = source.charAt(at++);
        return switch (first) {
            case '(' -> group();
            case '[' -> new Piece(bracket(), 1);
            case '\\' -> escape();
            case '.', '^', '$' -> new Piece(String.valueOf(first), 1);
            default -> new Piece(literal(first), 1);
        };
    }

    private Piece group() {
        if (take("?#")) {
            at = source.indexOf(')', at) + 1;
            if (at == 0) {
                throw invalid("Invalid regexp");
            }
            return EMPTY;
        }
        boolean captures = !take("?");
        String flags = captures ? "" : take("i") ? "i" : take("-i") ? "-i" : "";
        // Flags without a colon hold to the end of the enclosing group.
        boolean openEnded = !captures && take(")");
        if (!captures && !openEnded && !take(":")) {
            throw invalid("Invalid regexp");
        }
        if (depth++ == MAX_DEPTH) {
            throw CommandError.of("regular expression is nested too deeply, maximum is " + MAX_DEPTH + " groups");
        }
        groups += captures ? 1 : 0;
        unclosed += openEnded ? 0 : 1;
        Piece content = alternatives();
        unclosed -= openEnded ? 0 : 1;
        depth--;
        if (!openEnded && !take(")")) {
            throw invalid("Missing ')'");
        }
        return new Piece("(?" + flags + ":" + content.syntax + ")", Math.max(1, content.steps));
    }

    private Piece escape() {
        if (at == source.length()) {
            throw invalid("Trailing backslash");
        }
        char name = source.charAt(at++);
        if (Ascii.isDigit(name)) {
            throw name - '0' > groups
                    ? invalid("Invalid back reference")
                    : CommandError.of("regular expression backreferences are not supported");
        }
        if (name == 'Q') {
            return quotation();
        }
        return new Piece(
                switch (name) {
                    case 'b', 'B', 'd', 'D', 'w', 'W', 'a', 'f', 'n', 'r', 't' -> "\\" + name;
                    case '<', '>' -> "\\b";
                    case 's' -> "[[:space:]]";
                    case 'S' -> "[^[:space:]]";
                    case 'e' -> literal('\033');
                    case 'x' -> literal(hexadecimal());
                    default -> literal(name);
                },
                1);
    }

    private Piece quotation() {
        StringBuilder syntax = new StringBuilder();
        int steps = 0;
        for (; at < source.length() && !take("\\E"); steps++) {
            syntax.append(literal(source.charAt(at++)));
        }
        return steps == 0 ? EMPTY : new Piece(syntax.toString(), steps);
    }

    private int hexadecimal() {
        if (!take("{")) {
            return number(16, 2, 0);
        }
        int value = number(16, Integer.MAX_VALUE, 0);
        if (!take("}")) {
            throw invalid("Missing '}'");
        }
        return value;
    }

    private String bracket() {
        StringBuilder syntax = new StringBuilder(take("^") ? "[^" : "[");
        int start = at;
        while (at == start || !take("]")) {
            if (at == source.length()) {
                throw invalid("Missing ']'");
            }
            if (seesRange()) {
                syntax.append(range());
            } else if (sees("[.") || sees("[=")) {
                throw invalid("Unknown collating element");
            } else if (take("[:")) {
                syntax.append(namedClass());
            } else if (at > start && sees("-") && at + 1 < source.length() && !sees("-]")) {
                throw invalid("Invalid character range");
            } else {
                syntax.append(literal(source.charAt(at++)));
            }
        }
        return syntax.append(']').toString();
    }

    private boolean seesRange() {
        return at + 2 < source.length() && source.charAt(at + 1) == '-' && source.charAt(at + 2) != ']';
    }

    private String range() {
        char low = source.charAt(at);
        char high = source.charAt(at + 2);
        if (high < low) {
            throw invalid("Invalid character range");
        }
        at += 3;
        // Between ASCII and the other bytes lie letters such as the Kelvin sign, whose other case is in ASCII.
        return low <= Byte.MAX_VALUE && high > Byte.MAX_VALUE
                ? literal(low) + "-" + literal(Byte.MAX_VALUE) + literal(Byte.MAX_VALUE + 1) + "-" + literal(high)
                : literal(low) + "-" + literal(high);
    }

    private String namedClass() {
        int end = source.indexOf(":]", at);
        String name = end < 0 ? "" : source.substring(at, end);
        if (!CLASSES.contains(name)) {
            throw invalid("Unknown character class name");
        }
        at = end + 2;
        return "[:" + name + ":]";
    }

    /** Reads up to {@code maxDigits}. Any number above a byte comes out as 256. */
    private int number(int radix, int maxDigits, int ifAbsent) {
        int start = at;
        int value = 0;
        while (at - start < maxDigits && at < source.length() && Character.digit(source.charAt(at), radix) >= 0) {
            value = Math.min(MAX_BYTE + 1, value * radix + Character.digit(source.charAt(at++), radix));
        }
        return at == start ? ifAbsent : value;
    }

    private boolean sees(String text) {
        return source.startsWith(text, at);
    }

    private boolean seesOneOf(String characters) {
        return at < source.length() && characters.indexOf(source.charAt(at)) >= 0;
    }

    private boolean take(String text) {
        boolean seen = sees(text);
        at += seen ? text.length() : 0;
        return seen;
    }

    private static String literal(int oneByte) {
        return "\\x{" + Integer.toHexString(ByteRegex.characterOf(oneByte)) + "}";
    }

    private static String grouped(Piece piece) {
        return "(?:" + piece.syntax + ")";
    }

    private static long checked(long steps) {
        if (steps > MAX_STEPS) {
            throw CommandError.of("regular expression is too complex, maximum is " + MAX_STEPS + " steps");
        }
        return steps;
    }

    private static CommandError invalid(String cause) {
        return CommandError.of("invalid regular expression: " + cause);
    }
}

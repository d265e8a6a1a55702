package dev.tazza.script.library;

import dev.tazza.bytes.Ascii;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.script.lua.LuaError;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits JSON into tokens. A zero byte ends the text, and numbers are whatever C's {@code strtod} reads. */
final class JsonScanner {
    /** Error messages show these names, after {@code T_}. */
    enum Token {
        OBJ_BEGIN,
        OBJ_END,
        ARR_BEGIN,
        ARR_END,
        STRING,
        NUMBER,
        BOOLEAN,
        NULL,
        COLON,
        COMMA,
        END,
        ERROR
    }

    private static final Pattern NUMBER = Pattern.compile(
            "[+-]?+(?:(?<hex>0x(?:\\p{XDigit}++\\.?+\\p{XDigit}*+|\\.\\p{XDigit}++))(?<power>p[+-]?+\\d++)?+"
                    + "|(?:\\d++\\.?+\\d*+|\\.\\d++)(?:e[+-]?+\\d++)?+"
                    + "|(?<infinity>inf(?:inity)?+)|(?<nan>nan(?:\\(\\w*+\\))?+))",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern NOT_JSON_NUMBER =
            Pattern.compile("\\+|-?+(?:0[x\\d]|inf|nan)", Pattern.CASE_INSENSITIVE);
    /** So many digits always fit a double exactly. */
    private static final int EXACT_DIGITS = 15;

    private static final int UNICODE_ESCAPE_LENGTH = 6;

    /** The content of a string token. */
    final Slice string = new Slice();
    /** The value of a number token; 1 or 0 for a boolean. */
    double number;

    private final Slice text;
    private final boolean lenient;
    private final Sds unescaped = new Sds();
    private @Nullable String characters;
    private int position;
    private int tokenStart;
    private String problem = "";

    JsonScanner(Slice text, boolean lenient) {
        this.text = text;
        this.lenient = lenient;
    }

    int position() {
        return position;
    }

    Token next() {
        int first = peek(0);
        while (first == ' ' || first == '\t' || first == '\n' || first == '\r') {
            position++;
            first = peek(0);
        }
        tokenStart = position;
        return switch (first) {
            case 0 -> Token.END;
            case '{' -> single(Token.OBJ_BEGIN);
            case '}' -> single(Token.OBJ_END);
            case '[' -> single(Token.ARR_BEGIN);
            case ']' -> single(Token.ARR_END);
            case ':' -> single(Token.COLON);
            case ',' -> single(Token.COMMA);
            case '"' -> string();
            default -> first == '-' || Ascii.isDigit(first) ? number() : word();
        };
    }

    /** The complaint about the token that was read last. */
    LuaError unexpected(Token token, String expected) {
        String found = token == Token.ERROR ? problem : "T_" + token;
        return LuaError.of("Expected " + expected + " but found " + found + " at character " + (tokenStart + 1));
    }

    private Token single(Token token) {
        position++;
        return token;
    }

    private Token word() {
        if (take("null")) {
            return Token.NULL;
        }
        number = peek(0) == 't' ? 1 : 0;
        if (take("true") || take("false")) {
            return Token.BOOLEAN;
        }
        return lenient && matcher(NOT_JSON_NUMBER).lookingAt() ? number() : error("invalid token");
    }

    private Token number() {
        if (lenient && smallInteger()) {
            return Token.NUMBER;
        }
        Matcher match = matcher(NUMBER);
        if (!match.lookingAt() || (!lenient && matcher(NOT_JSON_NUMBER).lookingAt())) {
            return error("invalid number");
        }
        double sign = peek(0) == '-' ? -1 : 1;
        if (match.start("nan") >= 0) {
            number = Math.copySign(Double.NaN, sign);
        } else if (match.start("infinity") >= 0) {
            number = sign * Double.POSITIVE_INFINITY;
        } else {
            number = Double.parseDouble(
                    match.group() + (match.start("hex") >= 0 && match.start("power") < 0 ? "p0" : ""));
        }
        position = match.end();
        return Token.NUMBER;
    }

    /** Reads the commonest kind of number without the regular expression. */
    private boolean smallInteger() {
        long value = 0;
        int digits = 0;
        while (digits < EXACT_DIGITS && Ascii.isDigit(peek(digits))) {
            value = 10 * value + peek(digits++) - '0';
        }
        int after = peek(digits);
        if (digits == 0 || !(after == ',' || after == '}' || after == ']' || after <= ' ')) {
            return false;
        }
        number = (double) value;
        position += digits;
        return true;
    }

    private Token string() {
        unescaped.resize(0);
        int plainStart = ++position;
        for (int character; (character = peek(0)) != '"'; ) {
            if (character == 0) {
                return error("unexpected end of string");
            } else if (character != '\\') {
                position++;
                continue;
            }
            unescaped.append(text.array(), text.offset() + plainStart, position - plainStart);
            if (!unescape()) {
                return error(peek(1) == 'u' ? "invalid unicode escape code" : "invalid escape code");
            }
            plainStart = position;
        }
        string.set(text.array(), text.offset() + plainStart, position++ - plainStart);
        if (unescaped.length() > 0) {
            unescaped.append(string);
            string.set(unescaped.array(), 0, unescaped.length());
        }
        return Token.STRING;
    }

    private boolean unescape() {
        int known = JsonEncoder.ESCAPE_LETTERS.indexOf(peek(1));
        if (known >= 0) {
            unescaped.append(JsonEncoder.ESCAPED.charAt(known));
            position += 2;
            return true;
        }
        int codePoint = codeUnit(0);
        if (codePoint >= 0 && Character.isSurrogate((char) codePoint)) {
            int low = codeUnit(UNICODE_ESCAPE_LENGTH);
            boolean paired = low >= 0 && Character.isSurrogatePair((char) codePoint, (char) low);
            codePoint = paired ? Character.toCodePoint((char) codePoint, (char) low) : -1;
        }
        if (codePoint < 0) {
            return false;
        }
        unescaped.append(Slice.ofUtf8(Character.toString(codePoint)));
        position += UNICODE_ESCAPE_LENGTH * Character.charCount(codePoint);
        return true;
    }

    /** The value of the Unicode escape that lies so far ahead, or -1 if none does. */
    private int codeUnit(int ahead) {
        if (peek(ahead) != '\\' || peek(ahead + 1) != 'u') {
            return -1;
        }
        int unit = 0;
        for (int i = 2; i < UNICODE_ESCAPE_LENGTH; i++) {
            if (!HexFormat.isHexDigit(peek(ahead + i))) {
                return -1;
            }
            unit = unit << 4 | HexFormat.fromHexDigit(peek(ahead + i));
        }
        return unit;
    }

    private boolean take(String word) {
        for (int i = 0; i < word.length(); i++) {
            if (peek(i) != word.charAt(i)) {
                return false;
            }
        }
        position += word.length();
        return true;
    }

    private Matcher matcher(Pattern pattern) {
        if (characters == null) {
            characters = text.toString();
        }
        return pattern.matcher(characters).region(position, text.length());
    }

    private Token error(String description) {
        problem = description;
        tokenStart = position;
        return Token.ERROR;
    }

    private int peek(int ahead) {
        return position + ahead < text.length() ? text.at(position + ahead) : 0;
    }
}

package dev.tazza.encoding.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.tazza.bytes.Slice;
import java.util.Arrays;

/**
 * A buffer that is filled with JSON in the one form in which it is stored, which is how RedisJSON prints it: UTF-8, no
 * white space, no escape that can be avoided, and each double in the fewest digits that read back as it.
 */
public final class CanonicalText {
    private static final String ESCAPED = "\"\\\b\f\n\r\t";
    private static final String ESCAPE_LETTERS = "\"\\bfnrt";
    private static final int FIRST_NON_ASCII = 0x80;

    /** Between these places of the decimal point a double has no exponent: from 0.00001 to 1000000000000000.0. */
    private static final int MIN_PLAIN_POINT = -4;

    private static final int MAX_PLAIN_POINT = 16;

    private byte[] bytes;
    private int length;

    public CanonicalText(int capacity) {
        bytes = new byte[capacity];
    }

    /** The name that a document has for a member, from its plain UTF-8. */
    public static Slice escape(Slice plain) {
        for (int i = 0; i < plain.length(); i++) {
            if (needsEscape(plain.at(i))) {
                return new CanonicalText(plain.length() + 8).escaped(plain).view();
            }
        }
        return plain;
    }

    /** The inverse of {@link #escape}. */
    public static Slice unescape(Slice escaped) {
        int at = 0;
        while (at < escaped.length() && escaped.at(at) != '\\') {
            at++;
        }
        if (at == escaped.length()) {
            return escaped;
        }
        CanonicalText plain = new CanonicalText(escaped.length()).raw(escaped.sub(0, at));
        while (at < escaped.length()) {
            int next = escaped.at(at++);
            if (next != '\\') {
                plain.raw(next);
            } else if (escaped.at(at) == 'u') {
                plain.raw(Character.digit(escaped.at(at + 3), 16) << 4 | Character.digit(escaped.at(at + 4), 16));
                at += 5;
            } else {
                plain.raw(ESCAPED.charAt(ESCAPE_LETTERS.indexOf(escaped.at(at++))));
            }
        }
        return plain.view();
    }

    public int length() {
        return length;
    }

    /** On loan until more is written. */
    public Slice view() {
        return new Slice().set(bytes, 0, length);
    }

    /** Takes the text, after which nothing may be written. */
    byte[] finish() {
        return length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
    }

    public CanonicalText raw(int oneByte) {
        reserve(1);
        bytes[length++] = (byte) oneByte;
        return this;
    }

    public CanonicalText raw(Slice text) {
        reserve(text.length());
        text.copyTo(bytes, length);
        length += text.length();
        return this;
    }

    public CanonicalText raw(String ascii) {
        return raw(Slice.of(ascii.getBytes(ISO_8859_1)));
    }

    public CanonicalText string(Slice utf8) {
        return raw('"').escaped(utf8).raw('"');
    }

    /** Returns false, with part of it written, for a string that has half of a surrogate pair. */
    boolean string(char[] characters, int from, int to) {
        raw('"');
        for (int at = from; at < to; at++) {
            char next = characters[at];
            if (next < FIRST_NON_ASCII) {
                escaped(next);
                continue;
            }
            int codePoint = Character.codePointAt(characters, at, to);
            if (codePoint == next && Character.isSurrogate(next)) {
                return false;
            }
            at += Character.charCount(codePoint) - 1;
            int following = codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
            raw((0xFF80 >> following) | (codePoint >> (6 * following)));
            while (following-- > 0) {
                raw(0x80 | ((codePoint >> (6 * following)) & 0x3F));
            }
        }
        raw('"');
        return true;
    }

    /** Takes a finite double. Jackson finds the digits, as Java 17 does not always find the fewest. */
    public CanonicalText number(double value) {
        String printed = value == Double.MIN_VALUE || value == -Double.MIN_VALUE
                ? (value < 0 ? "-5.0E-324" : "5.0E-324")
                : NumberOutput.toString(value, true);
        int exponentAt = printed.indexOf('E');
        if (exponentAt < 0) {
            return raw(printed);
        }
        int first = value < 0 ? 1 : 0;
        String fraction = printed.substring(first + 2, exponentAt);
        String digits = printed.charAt(first) + (fraction.equals("0") ? "" : fraction);
        int point = Integer.parseInt(printed, exponentAt + 1, printed.length(), 10) + 1;
        return raw(printed.substring(0, first)).raw(layOut(digits, point));
    }

    private static String layOut(String digits, int point) {
        if (point < MIN_PLAIN_POINT || point > MAX_PLAIN_POINT) {
            return digits.charAt(0) + (digits.length() > 1 ? "." : "") + digits.substring(1) + "e" + (point - 1);
        }
        if (point <= 0) {
            return "0." + "0".repeat(-point) + digits;
        }
        return point >= digits.length()
                ? digits + "0".repeat(point - digits.length()) + ".0"
                : digits.substring(0, point) + "." + digits.substring(point);
    }

    private CanonicalText escaped(Slice utf8) {
        for (int i = 0; i < utf8.length(); i++) {
            escaped(utf8.at(i));
        }
        return this;
    }

    private void escaped(int oneByte) {
        if (!needsEscape(oneByte)) {
            raw(oneByte);
        } else if (ESCAPED.indexOf(oneByte) >= 0) {
            raw('\\').raw(ESCAPE_LETTERS.charAt(ESCAPED.indexOf(oneByte)));
        } else {
            raw("\\u00").raw(Character.forDigit(oneByte >> 4, 16)).raw(Character.forDigit(oneByte & 15, 16));
        }
    }

    private static boolean needsEscape(int oneByte) {
        return oneByte < ' ' || oneByte == '"' || oneByte == '\\';
    }

    private void reserve(int more) {
        if (more > bytes.length - length) {
            long needed = (long) length + more;
            if (needed > JsonNode.MAX_TEXT_BYTES) {
                throw new JsonException("document exceeds the maximum size of 512 MB");
            }
            bytes = Arrays.copyOf(bytes, (int) Math.min(JsonNode.MAX_TEXT_BYTES, needed + needed / 2 + 16));
        }
    }
}

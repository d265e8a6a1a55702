package dev.tazza.console.keys;

import dev.tazza.bytes.Slice;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/**
 * Any bytes, as text that a person can read and that gives the same bytes back. Visible UTF-8 stands for itself. The
 * rest is escaped as redis-cli does it, so no key can hide, pass for another or turn the text around it.
 *
 * @param length of the whole, in bytes
 * @param cut whether {@code text} is only the start of it
 */
public record Text(String text, int length, boolean cut) {
    private static final HexFormat HEX = HexFormat.of();
    private static final String ESCAPED = "\\\n\r\t";
    private static final String ESCAPES = "\\nrt";
    private static final int MAX_CONTINUATIONS = 3;

    public static Text of(Slice bytes, int maxBytes) {
        boolean cut = bytes.length() > maxBytes;
        return new Text(escape(cut ? bytes.sub(0, characterStart(bytes, maxBytes)) : bytes), bytes.length(), cut);
    }

    public static Text of(Object ascii) {
        String text = ascii.toString();
        return new Text(text, text.length(), false);
    }

    public static String escape(Slice bytes) {
        StringBuilder text = new StringBuilder(bytes.length());
        for (int at = 0; at < bytes.length(); ) {
            int escape = ESCAPED.indexOf(bytes.at(at));
            int character = characterAt(bytes, at);
            if (escape >= 0) {
                text.append('\\').append(ESCAPES.charAt(escape));
                at++;
            } else if (character >= 0 && isVisible(character)) {
                text.appendCodePoint(character);
                at += encodedLength(character);
            } else {
                text.append("\\x").append(HEX.toHexDigits((byte) bytes.at(at++)));
            }
        }
        return text.toString();
    }

    /** The reverse of {@link #escape}. A backslash that begins no escape stands for itself. */
    public static Slice unescape(String text) {
        return unescape(text, false);
    }

    /** As {@link #unescape}, but an escaped byte keeps a backslash before it, so that it is no wildcard. */
    public static Slice unescapePattern(String text) {
        return unescape(text, true);
    }

    /** Whether the bytes are UTF-8 with no control characters but those that lay out text. */
    static boolean isText(Slice bytes) {
        for (int at = 0; at < bytes.length(); ) {
            int character = characterAt(bytes, at);
            if (character < 0 || (Character.isISOControl(character) && ESCAPED.indexOf(character) < 0)) {
                return false;
            }
            at += encodedLength(character);
        }
        return true;
    }

    /** Where the character that {@code at} lies in begins, or {@code at} itself if the bytes there are not UTF-8. */
    static int characterStart(Slice bytes, int at) {
        for (int start = at; start >= Math.max(0, at - MAX_CONTINUATIONS) && start < bytes.length(); start--) {
            if (!isContinuation(bytes.at(start))) {
                return start;
            }
        }
        return at;
    }

    private static Slice unescape(String text, boolean pattern) {
        Slice source = Slice.ofUtf8(text);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int at = 0; at < source.length(); at++) {
            int next = source.at(at) == '\\' && at + 1 < source.length() ? source.at(at + 1) : -1;
            boolean hex = next == 'x'
                    && at + 3 < source.length()
                    && HexFormat.isHexDigit(source.at(at + 2))
                    && HexFormat.isHexDigit(source.at(at + 3));
            int escape = ESCAPES.indexOf(next);
            if (!hex && escape < 0) {
                bytes.write(source.at(at));
                continue;
            }
            if (pattern) {
                bytes.write('\\');
            }
            bytes.write(hex ? HexFormat.fromHexDigits(source.sub(at + 2, at + 4).toString()) : ESCAPED.charAt(escape));
            at += hex ? 3 : 1;
        }
        return Slice.of(bytes.toByteArray());
    }

    /** The code point, or -1 if no well-formed sequence begins here. */
    private static int characterAt(Slice bytes, int at) {
        int first = bytes.at(at) & 0xFF;
        if (first < 0x80) {
            return first;
        }
        int length = Integer.numberOfLeadingZeros(~(first << 24));
        if (length < 2 || length > 1 + MAX_CONTINUATIONS || at + length > bytes.length()) {
            return -1;
        }
        int character = first & (0x7F >> length);
        for (int i = 1; i < length; i++) {
            if (!isContinuation(bytes.at(at + i))) {
                return -1;
            }
            character = (character << 6) | (bytes.at(at + i) & 0x3F);
        }
        boolean wellFormed = encodedLength(character) == length
                && Character.isValidCodePoint(character)
                && Character.getType(character) != Character.SURROGATE;
        return wellFormed ? character : -1;
    }

    private static boolean isContinuation(int octet) {
        return (octet & 0xC0) == 0x80;
    }

    private static int encodedLength(int character) {
        return character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    }

    private static boolean isVisible(int character) {
        return switch (Character.getType(character)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.PRIVATE_USE,
                    Character.UNASSIGNED,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> false;
            case Character.SPACE_SEPARATOR -> character == ' ';
            default -> true;
        };
    }
}

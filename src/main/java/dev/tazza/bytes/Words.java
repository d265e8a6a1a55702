package dev.tazza.bytes;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits a line into words with Redis's quoting, as inline commands and configuration files use it. */
public final class Words {
    private final Slice line;
    private final ByteArrayOutputStream word = new ByteArrayOutputStream();
    private int at;

    private Words(Slice line) {
        this.line = line;
    }

    /** The words, or null when a quote is left open or is closed in the middle of a word. */
    public static @Nullable List<Slice> split(Slice line) {
        return new Words(line).readAll();
    }

    /** {@code text} in double quotes, as printable ASCII that {@link #split} reads back. */
    public static String quote(Slice text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            int character = text.at(i);
            int escape = "\n\r\t\b\007\\\"".indexOf(character);
            if (escape >= 0) {
                quoted.append('\\').append("nrtba\\\"".charAt(escape));
            } else if (character < ' ' || character > '~') {
                quoted.append("\\x").append(HexFormat.of().toHexDigits((byte) character));
            } else {
                quoted.append((char) character);
            }
        }
        return quoted.append('"').toString();
    }

    private @Nullable List<Slice> readAll() {
        List<Slice> words = new ArrayList<>();
        while (at < line.length()) {
            if (Ascii.isSpace(peek(0))) {
                at++;
            } else if (readWord()) {
                words.add(Slice.of(word.toByteArray()));
                word.reset();
            } else {
                return null;
            }
        }
        return words;
    }

    private boolean readWord() {
        while (at < line.length() && !Ascii.isSpace(peek(0))) {
            int character = line.at(at++);
            if (character == '"' || character == '\'') {
                return readQuoted(character);
            }
            word.write(character);
        }
        return true;
    }

    private boolean readQuoted(int quote) {
        while (at < line.length()) {
            int character = line.at(at++);
            if (character == quote) {
                return at == line.length() || Ascii.isSpace(peek(0));
            }
            boolean escapes = character == '\\' && (quote == '"' ? at < line.length() : peek(0) == '\'');
            word.write(escapes ? readEscape() : character);
        }
        return false;
    }

    private int readEscape() {
        int character = line.at(at++);
        if (character == 'x' && HexFormat.isHexDigit(peek(0)) && HexFormat.isHexDigit(peek(1))) {
            int high = HexFormat.fromHexDigit(line.at(at++));
            return high << 4 | HexFormat.fromHexDigit(line.at(at++));
        }
        int control = "nrtba".indexOf(character);
        return control < 0 ? character : "\n\r\t\b\007".charAt(control);
    }

    private int peek(int ahead) {
        return at + ahead < line.length() ? line.at(at + ahead) : -1;
    }
}

package dev.tazza.command.json.path;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.json.CanonicalText;
import dev.tazza.encoding.json.JsonException;
import dev.tazza.encoding.json.JsonReader;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.resp.CommandError;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import org.jspecify.annotations.Nullable;

/** The tokens of a path. White space may stand between any two. */
final class PathScanner {
    /** RedisJSON allows these in a name without quotes, beside letters and digits. */
    private static final String NAME_PUNCTUATION = "-_`~+#%$^/:";

    private static final int FIRST_NON_ASCII = 0x80;
    /** Larger than any index, and safe to compute with. */
    private static final long HUGE = 1L << 53;

    private final Slice text;
    private int at;

    PathScanner(Slice text) {
        this.text = text;
        for (int i = 0; i < text.length(); i++) {
            if (text.at(i) >= FIRST_NON_ASCII) {
                requireUtf8(text);
                break;
            }
        }
    }

    /** The next byte, or -1 at the end. */
    int peek() {
        while (here() == ' ' || here() == '\t' || here() == '\n' || here() == '\r') {
            at++;
        }
        return here();
    }

    boolean take(String token) {
        peek();
        for (int i = 0; i < token.length(); i++) {
            if (at + i >= text.length() || text.at(at + i) != token.charAt(i)) {
                return false;
            }
        }
        at += token.length();
        return true;
    }

    void expect(String token) {
        if (!take(token)) {
            throw expected("'" + token + "'");
        }
    }

    /** A name without quotes, if one comes next. It needs no escaping. */
    @Nullable
    Slice name() {
        peek();
        int start = at;
        while (here() >= FIRST_NON_ASCII
                || (here() > 0 && (Character.isLetterOrDigit(here()) || NAME_PUNCTUATION.indexOf(here()) >= 0))) {
            at++;
        }
        return at == start ? null : text.sub(start, at);
    }

    boolean seesString() {
        return peek() == '"' || peek() == '\'';
    }

    boolean seesNumber() {
        return peek() == '-' || isDigit();
    }

    /** The plain UTF-8 of a string in either kind of quotes, with JSON's escapes. */
    Slice string() {
        int quote = text.at(at++);
        int start = at;
        boolean hasEscape = false;
        for (; here() != quote; at++) {
            if (here() < 0) {
                throw expected("a closing quote");
            }
            if (here() == '\\') {
                hasEscape = true;
                at += at + 1 < text.length() ? 1 : 0;
            }
        }
        Slice content = text.sub(start, at++);
        return hasEscape
                ? scalar(asJsonString(content, quote), "a valid escape").stringValue()
                : content;
    }

    @Nullable
    Long integer() {
        if (!seesNumber()) {
            return null;
        }
        int sign = take("-") ? -1 : 1;
        int start = at;
        long value = 0;
        for (; isDigit(); at++) {
            value = Math.min(HUGE, 10 * value + here() - '0');
        }
        if (at == start || (at > start + 1 && text.at(start) == '0')) {
            throw expected("'<number>'");
        }
        return sign * value;
    }

    Leaf number() {
        int start = at;
        while (here() > 0 && "0123456789+-.eE".indexOf(here()) >= 0) {
            at++;
        }
        return scalar(text.sub(start, at), "'<number>'");
    }

    CommandError expected(String what) {
        return new CommandError("Error occurred at position " + at + ", Error at position " + at
                + ": expected one of the following: " + what);
    }

    private static Slice asJsonString(Slice content, int quote) {
        CanonicalText json = new CanonicalText(content.length() + 2).raw('"');
        for (int i = 0; i < content.length(); i++) {
            if (content.at(i) != '\\') {
                json.raw(CanonicalText.escape(content.sub(i, i + 1)));
            } else if (content.at(++i) == '\'' && quote == '\'') {
                json.raw('\'');
            } else {
                json.raw('\\').raw(content.at(i));
            }
        }
        return json.raw('"').view();
    }

    private Leaf scalar(Slice json, String what) {
        try {
            return (Leaf) JsonReader.read(json).node();
        } catch (JsonException e) {
            throw expected(what);
        }
    }

    private int here() {
        return at < text.length() ? text.at(at) : -1;
    }

    private boolean isDigit() {
        return here() >= '0' && here() <= '9';
    }

    private static void requireUtf8(Slice text) {
        try {
            UTF_8.newDecoder().decode(ByteBuffer.wrap(text.array(), text.offset(), text.length()));
        } catch (CharacterCodingException e) {
            throw new CommandError("Couldn't parse as UTF-8 string");
        }
    }
}

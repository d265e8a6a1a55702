package dev.tazza.encoding.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import dev.tazza.bytes.Slice;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads JSON (RFC 8259) that no one vouches for. Jackson parses it, and its tokens become canonical text. */
public final class JsonReader {
    /**
     * A value that has been read.
     *
     * @param depth how many containers lie one inside another; 0 for a scalar
     */
    public record Parsed(JsonNode node, int depth) {}

    /** The exact decimal of the smallest double has 1,074 places. */
    private static final int MAX_NUMBER_LENGTH = 2000;

    private static final int MAX_DECODED_AT_ONCE = 32 << 10;
    private static final int MAX_INTEGER_LENGTH = 20;
    private static final Slice BYTE_ORDER_MARK = Slice.ofUtf8("\uFEFF");

    /** Names are not pooled: clients choose them, and the pool would outlive the command. */
    private static final JsonFactory JACKSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNameLength(Integer.MAX_VALUE)
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNumberLength(MAX_NUMBER_LENGTH)
                    .build())
            .build();

    private final JsonParser parser;
    private final CanonicalText out;
    private final @Nullable FloatPrecision precision;
    private int deepest;

    /** The hashes of the names so far in each object that is open and could still be a leaf. */
    private int[] nameHashes = new int[16];

    private int nameCount;
    private boolean namesMayRepeat;

    private JsonReader(JsonParser parser, int length, @Nullable FloatPrecision precision) {
        this.parser = parser;
        this.precision = precision;
        out = new CanonicalText(Math.min(length, JsonNode.MAX_TEXT_BYTES));
    }

    /** Throws {@link JsonException}. The result shares no memory with {@code text}. */
    public static Parsed read(Slice text) {
        return read(text, null);
    }

    /** With a {@code precision}, the numbers with which an array begins are rounded to it. */
    public static Parsed read(Slice text, @Nullable FloatPrecision precision) {
        Slice bare = text.startsWith(BYTE_ORDER_MARK) ? text.sub(BYTE_ORDER_MARK.length(), text.length()) : text;
        try (JsonParser parser = open(bare)) {
            return new JsonReader(parser, bare.length(), precision).document();
        } catch (IOException notDecoded) {
            throw new JsonException("Couldn't parse as UTF-8 string");
        }
    }

    /** The JDK decodes, since Jackson lets overlong forms through and takes some bytes for UTF-16. */
    private static JsonParser open(Slice text) throws IOException {
        if (text.length() > MAX_DECODED_AT_ONCE) {
            ByteArrayInputStream bytes = new ByteArrayInputStream(text.array(), text.offset(), text.length());
            return JACKSON.createParser(new InputStreamReader(bytes, UTF_8.newDecoder()));
        }
        CharBuffer decoded = UTF_8.newDecoder().decode(ByteBuffer.wrap(text.array(), text.offset(), text.length()));
        return JACKSON.createParser(decoded.array(), 0, decoded.limit());
    }

    private Parsed document() throws IOException {
        boolean complete = false;
        try {
            JsonToken first = parser.nextToken();
            if (first == null) {
                throw failure("EOF while parsing a value", parser.currentLocation(), -1);
            }
            value(first, 0);
            complete = true;
            if (parser.nextToken() != null) {
                throw failure("trailing characters", parser.currentTokenLocation(), 0);
            }
        } catch (StreamConstraintsException e) {
            throw failure("number out of range", parser.currentLocation(), -1);
        } catch (JsonEOFException e) {
            throw failure(complete ? "trailing characters" : "EOF while parsing " + unfinished(e), e.getLocation(), -1);
        } catch (JsonProcessingException e) {
            throw failure(complete ? "trailing characters" : "expected value", e.getLocation(), 0);
        }
        return new Parsed(Branching.of(out.view(), namesMayRepeat), deepest);
    }

    private String unfinished(JsonEOFException e) {
        if (e.getTokenBeingDecoded() == JsonToken.VALUE_STRING || e.getTokenBeingDecoded() == JsonToken.FIELD_NAME) {
            return "a string";
        }
        return parser.getParsingContext().inObject()
                ? "an object"
                : parser.getParsingContext().inArray() ? "a list" : "a value";
    }

    private void value(JsonToken token, int depth) throws IOException {
        switch (token) {
            case START_OBJECT -> object(deeper(depth));
            case START_ARRAY -> array(deeper(depth));
            case VALUE_STRING -> string();
            case VALUE_NUMBER_INT -> integer();
            case VALUE_NUMBER_FLOAT -> out.number(finite());
            default -> out.raw(token.asString());
        }
    }

    private int deeper(int depth) {
        if (depth == JsonNode.MAX_DEPTH) {
            throw failure("recursion limit exceeded", parser.currentLocation(), -1);
        }
        deepest = Math.max(deepest, depth + 1);
        return depth + 1;
    }

    private void object(int depth) throws IOException {
        int start = out.length();
        int firstName = nameCount;
        out.raw('{');
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            if (out.length() > start + 1) {
                out.raw(',');
            }
            if (!namesMayRepeat && out.length() - start < JsonNode.MAX_LEAF_BYTES) {
                noteName(parser.currentName().hashCode(), firstName);
            }
            string();
            out.raw(':');
            value(parser.nextToken(), depth);
        }
        out.raw('}');
        nameCount = firstName;
    }

    private void noteName(int hash, int firstName) {
        for (int i = firstName; i < nameCount; i++) {
            namesMayRepeat |= nameHashes[i] == hash;
        }
        if (nameCount == nameHashes.length) {
            nameHashes = Arrays.copyOf(nameHashes, 2 * nameCount);
        }
        nameHashes[nameCount++] = hash;
    }

    private void array(int depth) throws IOException {
        out.raw('[');
        int start = out.length();
        FloatPrecision rounding = precision;
        for (JsonToken token = parser.nextToken(); token != JsonToken.END_ARRAY; token = parser.nextToken()) {
            if (out.length() > start) {
                out.raw(',');
            }
            if (rounding != null && token.isNumeric()) {
                rounded(rounding);
            } else {
                rounding = null;
                value(token, depth);
            }
        }
        out.raw(']');
    }

    private void rounded(FloatPrecision rounding) throws IOException {
        double value = rounding.shorten(finite());
        if (Double.isInfinite(value)) {
            throw failure("value out of range for " + rounding.nameInErrors, parser.currentLocation(), 0);
        }
        out.number(value);
    }

    private void string() throws IOException {
        char[] characters = parser.getTextCharacters();
        int from = parser.getTextOffset();
        if (!out.string(characters, from, from + parser.getTextLength())) {
            throw failure("lone surrogate in hex escape", parser.currentLocation(), -1);
        }
    }

    /** What fits neither a signed nor an unsigned 64-bit integer is a double, and so is minus zero. */
    private void integer() throws IOException {
        String digits = parser.getText();
        boolean exact = digits.length() <= MAX_INTEGER_LENGTH
                && (parser.getNumberType() != JsonParser.NumberType.BIG_INTEGER
                        || (digits.charAt(0) != '-'
                                && parser.getBigIntegerValue().bitLength() <= Long.SIZE));
        if (digits.equals("-0")) {
            out.number(-0.0);
        } else if (exact) {
            out.raw(digits);
        } else {
            out.number(finite());
        }
    }

    private double finite() throws IOException {
        double value = parser.getDoubleValue();
        if (Double.isInfinite(value)) {
            throw failure("number out of range", parser.currentLocation(), -1);
        }
        return value;
    }

    private JsonException failure(String what, @Nullable JsonLocation where, int columnShift) {
        JsonLocation known = where != null ? where : parser.currentLocation();
        return new JsonException(
                what + " at line " + known.getLineNr() + " column " + (known.getColumnNr() + columnShift));
    }
}

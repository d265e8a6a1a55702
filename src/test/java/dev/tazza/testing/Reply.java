package dev.tazza.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A reply as it came over the wire.
 *
 * @param type the protocol's type character
 * @param text a scalar's bytes, one to a character; null for an aggregate or a nil
 * @param items an aggregate's elements, with a map's keys and values in turn; null for a scalar or a nil
 */
public record Reply(char type, String text, List<Reply> items) {
    public static Reply read(InputStream in) throws IOException {
        String line = readLine(in);
        char type = line.charAt(0);
        String rest = line.substring(1);
        if (type == '_' || (rest.equals("-1") && (type == '$' || type == '*'))) {
            return new Reply(type, null, null);
        }
        if ("$=!".indexOf(type) >= 0) {
            String text = new String(in.readNBytes(Integer.parseInt(rest)), ISO_8859_1);
            assertEquals("", readLine(in), "the end of a bulk string");
            return new Reply(type, text, null);
        }
        if ("*~>%|".indexOf(type) < 0) {
            return new Reply(type, rest, null);
        }
        List<Reply> items = new ArrayList<>();
        for (int left = Integer.parseInt(rest) * (type == '%' || type == '|' ? 2 : 1); left > 0; left--) {
            items.add(read(in));
        }
        return new Reply(type, null, items);
    }

    public boolean isError() {
        return type == '-';
    }

    public long integer() {
        assertEquals(':', type, this::toString);
        return Long.parseLong(text);
    }

    public Reply item(int index) {
        assertNotNull(items, this::toString);
        return items.get(index);
    }

    public List<String> texts() {
        assertNotNull(items, this::toString);
        return items.stream().map(Reply::text).toList();
    }

    /** A map, or an array of names and values in turn. */
    public Map<String, Reply> fields() {
        assertNotNull(items, this::toString);
        Map<String, Reply> fields = new LinkedHashMap<>();
        for (int i = 0; i < items.size(); i += 2) {
            fields.put(items.get(i).text, items.get(i + 1));
        }
        return fields;
    }

    /** As Java values: null, Long, List or String. An error is its text with the leading hyphen. */
    public Object plain() {
        if (items != null) {
            return items.stream().map(Reply::plain).toList();
        }
        return type == ':' ? (Object) integer() : isError() ? "-" + text : text;
    }

    @Override
    public String toString() {
        return type + (items != null ? items.toString() : text == null ? "nil" : Words.quote(Slice.of(text)));
    }

    private static String readLine(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException("The server closed the connection");
            }
            line.append((char) next);
        }
        assertEquals('\r', line.charAt(line.length() - 1), line::toString);
        return line.substring(0, line.length() - 1);
    }
}

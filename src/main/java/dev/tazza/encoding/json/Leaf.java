package dev.tazza.encoding.json;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A value as a run of canonical text, which is trusted and never written to. An edit makes a new leaf. */
public final class Leaf implements JsonNode {
    public static final Leaf NULL = of("null");
    public static final Leaf TRUE = of("true");
    public static final Leaf FALSE = of("false");
    public static final Leaf EMPTY_ARRAY = of("[]");
    public static final Leaf EMPTY_OBJECT = of("{}");

    private static final int ARRAY_HEADER_BYTES = 16;

    private final byte[] bytes;
    private final int from;
    private final int to;

    Leaf(byte[] bytes, int from, int to) {
        this.bytes = bytes;
        this.from = from;
        this.to = to;
    }

    Leaf(byte[] bytes) {
        this(bytes, 0, bytes.length);
    }

    /** A view of what {@link #text} gave. */
    public static Leaf over(Slice text) {
        return new Leaf(text.array(), text.offset(), text.offset() + text.length());
    }

    public static Leaf of(long integer) {
        return over(Slice.of(integer));
    }

    public static Leaf of(BigInteger integer) {
        return of(integer.toString());
    }

    public static Leaf of(double finite) {
        return over(new CanonicalText(Doubles.MAX_LENGTH).number(finite).view());
    }

    /** A string, from its plain UTF-8. */
    public static Leaf ofString(Slice plain) {
        return over(new CanonicalText(plain.length() + 2).string(plain).view());
    }

    private static Leaf of(String text) {
        return over(Slice.of(text));
    }

    /** The position after the string whose opening quote is at {@code at}. */
    static int endOfString(byte[] text, int at) {
        int next = at + 1;
        while (text[next] != '"') {
            next += text[next] == '\\' ? 2 : 1;
        }
        return next + 1;
    }

    /** The position after the value that starts at {@code at} and lies inside a container. */
    static int endOfChild(byte[] text, int at) {
        int next = at;
        for (int depth = 0; ; ) {
            byte found = text[next];
            if (found == '"') {
                next = endOfString(text, next);
                continue;
            }
            if (found == '[' || found == '{') {
                depth++;
            } else if (depth == 0 && (found == ',' || found == ']' || found == '}')) {
                return next;
            } else if (found == ']' || found == '}') {
                depth--;
            }
            next++;
        }
    }

    static long heapBytes(long arrayLength) {
        return (ARRAY_HEADER_BYTES + arrayLength + 7) & -8L;
    }

    @Override
    public JsonType type() {
        return switch (bytes[from]) {
            case '{' -> JsonType.OBJECT;
            case '[' -> JsonType.ARRAY;
            case '"' -> JsonType.STRING;
            case 't', 'f' -> JsonType.BOOLEAN;
            case 'n' -> JsonType.NULL;
            default -> hasFractionOrExponent() ? JsonType.NUMBER : JsonType.INTEGER;
        };
    }

    public Slice text() {
        return new Slice().set(bytes, from, to - from);
    }

    public boolean isTrue() {
        return bytes[from] == 't';
    }

    /** Whether this is an integer with a sign's room to spare. */
    public boolean isLong() {
        return Longs.isLong(text());
    }

    public long longValue() {
        return Longs.parse(bytes, from, to - from);
    }

    public BigInteger integerValue() {
        return new BigInteger(text().toString());
    }

    public double doubleValue() {
        return Doubles.parseLeniently(text());
    }

    /** The plain UTF-8 of a string. */
    public Slice stringValue() {
        return CanonicalText.unescape(new Slice().set(bytes, from + 1, to - from - 2));
    }

    /** This string followed by another. */
    public Leaf concat(Leaf string) {
        byte[] joined = new byte[to - from + string.to - string.from - 2];
        System.arraycopy(bytes, from, joined, 0, to - from - 1);
        System.arraycopy(string.bytes, string.from + 1, joined, to - from - 1, string.to - string.from - 1);
        return new Leaf(joined);
    }

    @Override
    public long textLength() {
        return (long) to - from;
    }

    @Override
    public long memoryBytes() {
        return heapBytes(to - from);
    }

    @Override
    public int size() {
        int count = 0;
        for (Scan scan = new Scan(); scan.next(); ) {
            count++;
        }
        return count;
    }

    @Override
    public @Nullable JsonNode member(Slice name) {
        if (bytes[from] == '{') {
            for (Scan scan = new Scan(); scan.next(); ) {
                if (name.matches(bytes, scan.start + 1, scan.valueStart - scan.start - 3)) {
                    return scan.value();
                }
            }
        }
        return null;
    }

    @Override
    public Children children() {
        return new Scan();
    }

    @Override
    public JsonNode duplicate() {
        return this;
    }

    @Override
    public void print(Consumer<Slice> receiver) {
        receiver.accept(text());
    }

    /** The same value in an array that holds nothing else, and so keeps no other text alive. */
    Leaf trimmed() {
        return to - from == bytes.length ? this : new Leaf(Arrays.copyOfRange(bytes, from, to));
    }

    private boolean hasFractionOrExponent() {
        for (int at = from; at < to; at++) {
            if (bytes[at] == '.' || bytes[at] == 'e') {
                return true;
            }
        }
        return false;
    }

    private final class Scan implements Children {
        private int start;
        private int valueStart;
        /** At the bracket or comma before the next child. */
        private int end = (bytes[from] == '{' || bytes[from] == '[') && to - from > 2 ? from : to - 1;

        @Override
        public boolean next() {
            if (end == to - 1) {
                return false;
            }
            start = end + 1;
            valueStart = bytes[from] == '{' ? endOfString(bytes, start) + 1 : start;
            end = endOfChild(bytes, valueStart);
            return true;
        }

        @Override
        public Slice name() {
            return new Slice().set(bytes, start + 1, valueStart - start - 3);
        }

        @Override
        public JsonNode value() {
            return new Leaf(bytes, valueStart, end);
        }
    }
}

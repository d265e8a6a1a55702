package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.json.CanonicalText;
import dev.tazza.encoding.json.JsonException;
import dev.tazza.encoding.json.JsonNode;
import java.math.BigInteger;

/**
 * Turns the CBOR (RFC 8949) in which RedisJSON saves a document into JSON text. An array of numbers of one kind comes as
 * a tag and a string of little-endian elements (RFC 8746). RedisJSON always gives lengths, and so must this data.
 *
 * <pre>
 * item:   | major type, 3 bits | argument, 5 bits | 1, 2, 4 or 8 more bytes of argument if those are 24 to 27 | content |
 * </pre>
 */
final class Cbor {
    private static final int UNSIGNED = 0;
    private static final int NEGATIVE = 1;
    private static final int BYTES = 2;
    private static final int TEXT = 3;
    private static final int ARRAY = 4;
    private static final int MAP = 5;
    private static final int TAG = 6;

    private static final int FALSE = 20;
    private static final int TRUE = 21;
    private static final int NULL = 22;
    private static final int ONE_BYTE = 24;
    private static final int TWO_BYTES = 25;
    private static final int FOUR_BYTES = 26;
    private static final int EIGHT_BYTES = 27;

    private enum Element {
        U8(64, 1),
        U16(69, 2),
        U32(70, 4),
        U64(71, 8),
        I8(72, 1),
        I16(77, 2),
        I32(78, 4),
        I64(79, 8),
        F16(84, 2),
        F32(85, 4),
        F64(86, 8),
        /** The upper half of a float. The tag is RedisJSON's own. */
        BF16(0x10000, 2);

        final int tag;
        final int bytes;

        Element(int tag, int bytes) {
            this.tag = tag;
            this.bytes = bytes;
        }
    }

    private final Slice data;
    private final CanonicalText out;
    private int at;

    private Cbor(Slice data) {
        this.data = data;
        out = new CanonicalText(data.length());
    }

    /** Throws {@link JsonException}. Strings are passed on unchecked, for the reader of the text to judge. */
    static Slice toJson(Slice data) {
        Cbor cbor = new Cbor(data);
        cbor.item(0);
        require(cbor.at == data.length());
        return cbor.out.view();
    }

    private void item(int depth) {
        require(depth <= JsonNode.MAX_DEPTH);
        int head = take(1).at(0);
        long argument = argument(head);
        switch (head >> 5) {
            case UNSIGNED -> number(Element.U64, argument);
            case NEGATIVE ->
                out.raw(new BigInteger(Long.toUnsignedString(argument)).not().toString());
            case TEXT -> out.string(take(argument));
            case ARRAY -> container('[', argument, depth);
            case MAP -> container('{', argument, depth);
            case TAG -> typedArray(argument);
            default -> simple(head, argument);
        }
    }

    private void container(char open, long count, int depth) {
        require(count >= 0);
        out.raw(open);
        for (long i = 0; i < count; i++) {
            if (i > 0) {
                out.raw(',');
            }
            if (open == '{') {
                out.string(string(TEXT)).raw(':');
            }
            item(depth + 1);
        }
        out.raw(open == '{' ? '}' : ']');
    }

    private void simple(int head, long argument) {
        require(head >> 5 != BYTES);
        switch (head & 31) {
            case FALSE -> out.raw("false");
            case TRUE -> out.raw("true");
            case NULL -> out.raw("null");
            case TWO_BYTES -> number(Element.F16, argument);
            case FOUR_BYTES -> number(Element.F32, argument);
            case EIGHT_BYTES -> number(Element.F64, argument);
            default -> throw invalid();
        }
    }

    private void typedArray(long tag) {
        Element element = elementOf(tag);
        Slice bytes = string(BYTES);
        require(bytes.length() % element.bytes == 0);
        out.raw('[');
        for (int start = 0; start < bytes.length(); start += element.bytes) {
            if (start > 0) {
                out.raw(',');
            }
            long bits = 0;
            for (int i = element.bytes - 1; i >= 0; i--) {
                bits = bits << Byte.SIZE | bytes.at(start + i);
            }
            number(element, bits);
        }
        out.raw(']');
    }

    private static Element elementOf(long tag) {
        for (Element element : Element.values()) {
            if (element.tag == tag) {
                return element;
            }
        }
        throw invalid();
    }

    private void number(Element element, long bits) {
        int spare = Long.SIZE - element.bytes * Byte.SIZE;
        switch (element) {
            case U8, U16, U32, U64 -> out.raw(Long.toUnsignedString(bits));
            case I8, I16, I32, I64 -> out.raw(Long.toString(bits << spare >> spare));
            case F16 -> real(half((int) bits));
            case BF16 -> real(Float.intBitsToFloat((int) bits << Short.SIZE));
            case F32 -> real(Float.intBitsToFloat((int) bits));
            case F64 -> real(Double.longBitsToDouble(bits));
        }
    }

    /** JSON has no infinity and no NaN. RedisJSON reads them as null. */
    private void real(double value) {
        if (Double.isFinite(value)) {
            out.number(value);
        } else {
            out.raw("null");
        }
    }

    /** A sign, five bits of exponent with a bias of 15, and ten bits of fraction. */
    private static double half(int bits) {
        int exponent = bits >> 10 & 31;
        double significand = (bits & 1023) + (exponent == 0 ? 0 : 1024);
        double magnitude = exponent == 31 ? Double.NaN : Math.scalb(significand, Math.max(exponent, 1) - 25);
        return bits >> 15 == 0 ? magnitude : -magnitude;
    }

    private Slice string(int majorType) {
        int head = take(1).at(0);
        require(head >> 5 == majorType);
        return take(argument(head));
    }

    private long argument(int head) {
        int small = head & 31;
        if (small < ONE_BYTE) {
            return small;
        }
        require(small <= EIGHT_BYTES);
        Slice bytes = take(1L << (small - ONE_BYTE));
        long argument = 0;
        for (int i = 0; i < bytes.length(); i++) {
            argument = argument << Byte.SIZE | bytes.at(i);
        }
        return argument;
    }

    private Slice take(long count) {
        require(count >= 0 && count <= data.length() - at);
        at += (int) count;
        return data.sub(at - (int) count, at);
    }

    private static void require(boolean sound) {
        if (!sound) {
            throw invalid();
        }
    }

    private static JsonException invalid() {
        return new JsonException("invalid CBOR");
    }
}

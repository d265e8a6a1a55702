package dev.tazza.script.library;

import dev.tazza.bytes.Ascii;
import dev.tazza.script.library.StructField.CountedText;
import dev.tazza.script.library.StructField.Fault;
import dev.tazza.script.library.StructField.Filler;
import dev.tazza.script.library.StructField.FixedText;
import dev.tazza.script.library.StructField.Layout;
import dev.tazza.script.library.StructField.Real;
import dev.tazza.script.library.StructField.TerminatedText;
import dev.tazza.script.library.StructField.Whole;
import dev.tazza.script.lua.LuaError;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * Compiles a format of {@code struct} to a list of fields. Byte order and alignment are settled here, so that each
 * field stands alone.
 *
 * <pre>
 * &gt; &lt;        big-endian, little-endian     b B h H l L T   integers of 1, 2 and 8 bytes; capitals are unsigned
 * ![n]       align to at most n, or 8      i[n] I[n]       integers of n bytes, or 4
 * x          a zero byte                   f d             float, double
 * space      nothing                       c[n] c0 s       n bytes, or 1; a counted string; a terminated one
 *
 * "&gt;!4 B i c0"   length 1 at 0, then 3 bytes of filler, length 4 at 4 with its high byte first, then the text
 * </pre>
 */
final class StructFormat {
    private static final int MAX_INTEGER_BYTES = 32;

    private final String text;
    private final List<StructField> fields = new ArrayList<>();
    private int position;
    private ByteOrder order = ByteOrder.nativeOrder();
    private int alignment = 1;

    private StructFormat(String text) {
        this.text = text;
    }

    /** Never fails: a mistake becomes a {@link Fault} in its place. */
    static List<StructField> compile(String text) {
        StructFormat format = new StructFormat(text);
        try {
            while (format.position < text.length()) {
                format.option(text.charAt(format.position++));
            }
        } catch (LuaError mistake) {
            format.fields.add(new Fault(mistake, false));
        }
        return List.copyOf(format.fields);
    }

    private void option(char letter) {
        switch (letter) {
            case 'b', 'B' -> whole(letter, Byte.BYTES);
            case 'h', 'H' -> whole(letter, Short.BYTES);
            case 'i', 'I' -> whole(letter, count(Integer.BYTES));
            case 'l', 'L', 'T' -> whole(letter, Long.BYTES);
            case 'f' -> fields.add(new Real(layout(Float.BYTES)));
            case 'd' -> fields.add(new Real(layout(Double.BYTES)));
            case 'c' -> {
                int bytes = count(1);
                fields.add(bytes == 0 ? new CountedText() : new FixedText(bytes));
            }
            case 's' -> fields.add(new TerminatedText());
            case 'x' -> fill(1);
            default -> directive(letter);
        }
    }

    private void directive(char letter) {
        // Even a directive cannot be read from beyond the end of a record.
        fill(0);
        switch (letter) {
            case ' ' -> {}
            case '>' -> order = ByteOrder.BIG_ENDIAN;
            case '<' -> order = ByteOrder.LITTLE_ENDIAN;
            case '!' -> {
                alignment = count(Long.BYTES);
                if (Integer.bitCount(alignment) != 1) {
                    throw LuaError.of("alignment " + alignment + " is not a power of 2");
                }
            }
            default ->
                fields.add(new Fault(
                        LuaError.badArgument(1, "invalid format option '" + letter + "'"),
                        letter < 0x80 && Character.isLetterOrDigit(letter)));
        }
    }

    private void whole(char letter, int bytes) {
        if (bytes > MAX_INTEGER_BYTES) {
            throw LuaError.of("integral size " + bytes + " is larger than limit of " + MAX_INTEGER_BYTES);
        }
        fields.add(new Whole(layout(bytes), Character.isLowerCase(letter)));
    }

    private void fill(int bytes) {
        int last = fields.size() - 1;
        if (last >= 0 && fields.get(last) instanceof Filler before) {
            fields.set(last, new Filler(before.bytes() + bytes));
        } else {
            fields.add(new Filler(bytes));
        }
    }

    private Layout layout(int bytes) {
        return new Layout(bytes, Math.max(1, Math.min(bytes, alignment)), order);
    }

    /** The number that follows a letter. */
    private int count(int ifAbsent) {
        int start = position;
        while (position < text.length() && Ascii.isDigit(text.charAt(position))) {
            position++;
        }
        try {
            return start == position ? ifAbsent : Integer.parseInt(text, start, position, 10);
        } catch (NumberFormatException tooLarge) {
            throw LuaError.of("integral size overflow");
        }
    }
}

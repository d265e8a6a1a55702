package dev.tazza.command.array;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import dev.tazza.bytes.Slice;
import dev.tazza.resp.CommandError;

/** A POSIX extended regular expression over bytes. RE2/J runs it, in time proportional to the text. */
final class ByteRegex {
    /** Bytes above ASCII stand for characters of the private use area, which have no case and are in no class. */
    private static final int PRIVATE_USE = 0xE000;

    private static final int FIRST_NON_ASCII = 0x80;

    /** Shows bytes as characters without copying them. */
    private record Characters(Slice bytes) implements CharSequence {
        @Override
        public int length() {
            return bytes.length();
        }

        @Override
        public char charAt(int index) {
            return characterOf(bytes.at(index));
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return new Characters(bytes.sub(start, end));
        }

        @Override
        public String toString() {
            return new String(chars().toArray(), 0, length());
        }
    }

    private final Matcher matcher;

    ByteRegex(Slice expression, boolean ignoreCase) {
        CommandError.refuseIf(expression.isEmpty(), "regular expression is empty");
        int flags = Pattern.DOTALL | (ignoreCase ? Pattern.CASE_INSENSITIVE : 0);
        matcher =
                Pattern.compile(PosixSyntax.toRe2(expression.toString()), flags).matcher("");
    }

    static char characterOf(int oneByte) {
        return (char) (oneByte < FIRST_NON_ASCII ? oneByte : PRIVATE_USE + oneByte);
    }

    /** The most steps that one byte of text can take. */
    int steps() {
        return matcher.pattern().programSize();
    }

    boolean occursIn(Slice text) {
        return matcher.reset(new Characters(text)).find();
    }
}

package dev.tazza.bytes;

/** Classes and cases of characters that stand for bytes, and so follow no locale and no Unicode rule. */
public final class Ascii {
    private Ascii() {}

    /** A space, or a control character from tab to carriage return. */
    public static boolean isSpace(int character) {
        return character == ' ' || (character >= '\t' && character <= '\r');
    }

    public static boolean isDigit(int character) {
        return character >= '0' && character <= '9';
    }

    public static String lowerCase(String text) {
        StringBuilder lower = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            lower.append((char) Slice.lowerCase(text.charAt(i)));
        }
        return lower.toString();
    }
}

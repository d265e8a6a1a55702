package dev.tazza.console.memory;

import dev.tazza.bytes.Slice;

/**
 * Cuts a key into the steps of its prefix, with a star for whatever looks like an ID. The steps, joined, are a pattern
 * that matches the key.
 *
 * <pre>
 * user:1042:profile     user:  *:  profile
 * img/thumb_9f3ac1      img/   thumb_*
 * v2:order17            v2:    order*
 * </pre>
 */
final class Segments {
    /** The last step stands for all that is left. */
    static final int MAX_DEPTH = 5;

    /** A longer step is taken for an ID. */
    private static final int MAX_STEP_BYTES = 48;

    private static final String SPECIAL = "*?[\\";

    private final byte[] buffer = new byte[2 * MAX_STEP_BYTES + 2];
    private final Slice step = new Slice();
    private Slice key = new Slice();
    private int at;
    private int depth;
    private int delimiter;

    void begin(Slice name) {
        key = name;
        at = 0;
        depth = 0;
    }

    /** The next step, on loan. There is always a first. */
    Slice next() {
        int start = at;
        int end = start;
        while (end < key.length() && end - start <= MAX_STEP_BYTES && !isDelimiter(key.at(end))) {
            end++;
        }
        boolean rest = ++depth == MAX_DEPTH || end - start > MAX_STEP_BYTES;
        delimiter = rest || end == key.length() ? -1 : key.at(end);
        at = end + 1;
        int kept = rest ? start : idStart(start, end);
        int length = 0;
        for (int i = start; i < kept; i++) {
            if (SPECIAL.indexOf(key.at(i)) >= 0) {
                buffer[length++] = '\\';
            }
            buffer[length++] = (byte) key.at(i);
        }
        if (rest || kept < end) {
            buffer[length++] = '*';
        }
        return finish(length);
    }

    /** Whether a step follows the one that was just given. */
    boolean hasNext() {
        return delimiter >= 0;
    }

    /** The step that was just given. */
    Slice current() {
        return step;
    }

    /** Makes the step that was just given the last, for its {@link #wildcard}. */
    void takeRest() {
        delimiter = -1;
    }

    /** A step that stands for the one just given, and for any like it. */
    Slice wildcard() {
        buffer[0] = '*';
        return finish(1);
    }

    private static boolean isDelimiter(int character) {
        return character == ':' || character == '/' || character == '|';
    }

    private Slice finish(int length) {
        buffer[length] = (byte) delimiter;
        return step.set(buffer, 0, hasNext() ? length + 1 : length);
    }

    /** An ID begins at the first digit, or with its word if that mixes letters and digits. One digit in a word is none. */
    private int idStart(int start, int end) {
        int first = start;
        while (first < end && !isDigit(key.at(first))) {
            first++;
        }
        if (first == end) {
            return end;
        }
        int word = first;
        while (word > start && isLetter(key.at(word - 1))) {
            word--;
        }
        int digits = 0;
        boolean mixed = false;
        for (int i = first; i < end && (isDigit(key.at(i)) || isLetter(key.at(i))); i++) {
            digits += isDigit(key.at(i)) ? 1 : 0;
            mixed |= isLetter(key.at(i));
        }
        if (word < first && digits == 1) {
            return end;
        }
        return mixed ? word : first;
    }

    private static boolean isDigit(int character) {
        return character >= '0' && character <= '9';
    }

    private static boolean isLetter(int character) {
        int lower = Slice.lowerCase(character);
        return lower >= 'a' && lower <= 'z';
    }
}

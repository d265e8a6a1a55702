package dev.tazza.persistence.aof;

import dev.tazza.bytes.Ascii;
import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.encoding.Sds;
import dev.tazza.persistence.rdb.RdbException;
import dev.tazza.persistence.rdb.RdbInput;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads the commands of an AOF's file, and tells a file that merely stops short from one that is damaged. Unlike a
 * client's requests they are always arrays of bulk strings, and a line that begins with {@code #} is an annotation.
 */
final class CommandReader {
    /** The file ends inside a command or an annotation. */
    static final class TornException extends Exception {
        private static final long serialVersionUID = 1;
    }

    private static final int MAX_DIGITS = 10;
    private static final int SEARCH_BYTES = 256 << 10;
    private static final int KEPT_BYTES = 16 << 20;
    private static final Pattern START_OF_COMMAND =
            Pattern.compile("\r\n\\*[0-9]{1,9}\r\n\\$[0-9]{1,2}\r\n[A-Za-z]{3,32}\r\n");

    private final RdbInput in;
    private final long length;
    private final List<Slice> words = new ArrayList<>();
    private final List<Slice> spareWords = new ArrayList<>();
    private Sds bytes = new Sds();

    CommandReader(RdbInput in, long length) {
        this.in = in;
        this.length = length;
    }

    /**
     * The words of the next command, on loan until the next call; none for an annotation. There must be more to read.
     *
     * @throws RdbException for damage
     */
    List<Slice> next() throws TornException {
        words.clear();
        int first = readByte();
        if (first == '#') {
            skipAnnotation();
            return words;
        }
        expect('*', first);
        long count = readNumber();
        if (count == 0) {
            throw in.corrupt("a command has no words");
        }
        bytes = bytes.capacity() > KEPT_BYTES ? new Sds() : bytes;
        bytes.resize(0);
        while (words.size() < count) {
            readWord();
        }
        return words;
    }

    private void readWord() throws TornException {
        expect('$', readByte());
        long wordLength = readNumber();
        if (wordLength > length - in.offset()) {
            checkThatNoCommandsFollow();
            throw new TornException();
        }
        if (words.size() == spareWords.size()) {
            spareWords.add(new Slice());
        }
        Slice word = spareWords.get(words.size());
        Slice read = in.readRaw(wordLength);
        if (read.length() > SEARCH_BYTES) {
            word.set(in.keep(read), 0, read.length());
        } else {
            // Should this move the bytes, the earlier words still have them in the old array.
            bytes.append(read);
            word.set(bytes.array(), bytes.length() - read.length(), read.length());
        }
        words.add(word);
        expect('\r', readByte());
        expect('\n', readByte());
    }

    /** A damaged length also overruns the file. Taking it for a torn write would cut off every command after it. */
    private void checkThatNoCommandsFollow() {
        RdbException damage = in.corrupt("a length overruns the file although whole commands follow it");
        boolean found = false;
        String end = "";
        while (!in.isAtEnd()) {
            String piece = end + in.readRaw(Math.min(SEARCH_BYTES, length - in.offset()));
            found = found || START_OF_COMMAND.matcher(piece).find();
            end = piece.substring(Math.max(0, piece.length() - Long.SIZE));
        }
        if (found && end.endsWith("\r\n")) {
            throw damage;
        }
    }

    private void skipAnnotation() throws TornException {
        int next;
        do {
            next = readByte();
        } while (next != '\n');
    }

    private long readNumber() throws TornException {
        long number = 0;
        int digits = 0;
        int next = readByte();
        for (; Ascii.isDigit(next) && digits < MAX_DIGITS; next = readByte()) {
            number = number * 10 + next - '0';
            digits++;
        }
        if (digits == 0) {
            throw in.corrupt("expected a number but found " + quote(next));
        }
        expect('\r', next);
        expect('\n', readByte());
        return number;
    }

    private int readByte() throws TornException {
        if (in.isAtEnd()) {
            throw new TornException();
        }
        return in.readByte();
    }

    private void expect(char wanted, int found) {
        if (found != wanted) {
            throw in.corrupt("expected " + quote(wanted) + " but found " + quote(found));
        }
    }

    private static String quote(int character) {
        return Words.quote(Slice.of(new byte[] {(byte) character}));
    }
}

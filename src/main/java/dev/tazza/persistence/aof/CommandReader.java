package dev.tazza.persistence.aof;

import dev.tazza.bytes.Ascii;
import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.encoding.Sds;
import dev.tazza.persistence.rdb.RdbException;
import dev.tazza.persistence.rdb.RdbInput;
import java.util.ArrayList;
import java.util.List;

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
    private static final int PIECE_BYTES = 256 << 10;

    private final RdbInput in;
    private final long length;
    private final List<Slice> words = new ArrayList<>();
    private final List<Slice> spareWords = new ArrayList<>();
    private Sds bytes = new Sds();
    private long commandOffset;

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
        return read(Long.MAX_VALUE);
    }

    /** As {@link #next}, but gives the command's name alone, and takes no memory for its arguments. */
    List<Slice> nextName() throws TornException {
        return read(1);
    }

    static void skip(RdbInput in, long bytes) {
        for (long left = bytes; left > 0; left -= PIECE_BYTES) {
            in.readRaw(Math.min(left, PIECE_BYTES));
        }
    }

    private List<Slice> read(long wantedWords) throws TornException {
        forgetWords();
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
        for (long i = 0; i < count; i++) {
            long wordLength = readWordLength();
            if (i < wantedWords) {
                readWord(wordLength);
            } else {
                skip(in, wordLength);
            }
            expect('\r', readByte());
            expect('\n', readByte());
        }
        return words;
    }

    /** The heap that took one large command when it was written may have no room for two. */
    private void forgetWords() {
        if (in.offset() - commandOffset > PIECE_BYTES) {
            spareWords.clear();
            bytes = new Sds();
        }
        words.clear();
        bytes.resize(0);
        commandOffset = in.offset();
    }

    private long readWordLength() throws TornException {
        expect('$', readByte());
        long wordLength = readNumber();
        if (wordLength > length - in.offset()) {
            RdbException damage = in.corrupt("a length overruns the file although whole commands follow it");
            if (DamagedLength.explainsRest(in, length)) {
                throw damage;
            }
            throw new TornException();
        }
        return wordLength;
    }

    private void readWord(long wordLength) {
        if (words.size() == spareWords.size()) {
            spareWords.add(new Slice());
        }
        Slice word = spareWords.get(words.size());
        Slice read = in.readRaw(wordLength);
        if (read.length() > PIECE_BYTES) {
            word.set(in.keep(read), 0, read.length());
        } else {
            // Should this move the bytes, the earlier words still have them in the old array.
            bytes.append(read);
            word.set(bytes.array(), bytes.length() - read.length(), read.length());
        }
        words.add(word);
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

package dev.tazza.persistence.aof;

import dev.tazza.bytes.Slice;
import dev.tazza.persistence.rdb.RdbOutput;
import java.util.ArrayList;
import java.util.List;

/** Writes the elements of one key as commands of a modest size. */
final class CommandBatch {
    private static final int MAX_WORDS = 128;
    private static final int MAX_BYTES = 64 << 10;

    private final RdbOutput out;
    private final String name;
    private final List<Slice> words = new ArrayList<>();
    private long bytes;

    CommandBatch(RdbOutput out, String name, Slice key) {
        this.out = out;
        this.name = name;
        words.add(key);
    }

    static void write(RdbOutput out, String name, Slice... arguments) {
        begin(out, name, arguments.length, arguments);
    }

    /** Writes a command whose last argument, of {@code lastLength} bytes, the caller goes on to write and to end. */
    static void writeUpToLastWord(RdbOutput out, String name, long lastLength, Slice... others) {
        begin(out, name, others.length + 1, others);
        beginWord(out, lastLength);
    }

    static void endWord(RdbOutput out) {
        out.writeByte('\r');
        out.writeByte('\n');
    }

    private static void begin(RdbOutput out, String name, int argumentCount, Slice... first) {
        out.writeRaw(Slice.of("*" + (1 + argumentCount) + "\r\n$" + name.length() + "\r\n" + name + "\r\n"));
        for (Slice argument : first) {
            beginWord(out, argument.length());
            out.writeRaw(argument);
            endWord(out);
        }
    }

    private static void beginWord(RdbOutput out, long length) {
        out.writeRaw(Slice.of("$" + length + "\r\n"));
    }

    /** Takes words on loan, which stay together in one command. */
    void add(Slice... element) {
        for (Slice word : element) {
            words.add(RdbOutput.isLong(word) ? new Slice().set(word) : word.copy());
            bytes += word.length();
        }
        if (words.size() > MAX_WORDS || bytes > MAX_BYTES) {
            flush();
        }
    }

    /** Writes another command after the elements so far. */
    void thenWrite(String other, Slice... arguments) {
        flush();
        write(out, other, arguments);
    }

    void flush() {
        if (words.size() > 1) {
            write(out, name, words.toArray(Slice[]::new));
            words.subList(1, words.size()).clear();
            bytes = 0;
        }
    }
}

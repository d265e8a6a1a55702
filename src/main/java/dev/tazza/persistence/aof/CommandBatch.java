package dev.tazza.persistence.aof;

import dev.tazza.bytes.Slice;
import dev.tazza.persistence.rdb.RdbOutput;
import java.util.ArrayList;
import java.util.List;

/** Writes the elements of one key as commands of a modest size. */
final class CommandBatch {
    private static final int MAX_WORDS = 128;

    private final RdbOutput out;
    private final String name;
    private final List<Slice> words = new ArrayList<>();

    CommandBatch(RdbOutput out, String name, Slice key) {
        this.out = out;
        this.name = name;
        words.add(key);
    }

    static void write(RdbOutput out, String name, Slice... arguments) {
        out.writeRaw(Slice.of("*" + (1 + arguments.length) + "\r\n$" + name.length() + "\r\n" + name + "\r\n"));
        for (Slice argument : arguments) {
            out.writeRaw(Slice.of("$" + argument.length() + "\r\n"));
            out.writeRaw(argument);
            out.writeByte('\r');
            out.writeByte('\n');
        }
    }

    /** Takes words on loan, which stay together in one command. */
    void add(Slice... element) {
        for (Slice word : element) {
            words.add(word.copy());
        }
        if (words.size() > MAX_WORDS) {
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
        }
    }
}

package dev.tazza.script;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaState;
import dev.tazza.script.lua.LuaType;
import java.util.ArrayList;
import java.util.List;

/** Reads the arguments of {@code redis.call} as the words of a command. */
final class CommandWords {
    /** Lua's stack for Java holds fewer values than a script can pass. */
    private static final int BATCH = 4096;
    /** Reading a string costs as much as copying this many bytes, so short ones are joined and read together. */
    private static final int JOINED_BYTES_PER_WORD = 256;

    private static final int KEPT_WORDS = 64;
    private static final int KEPT_BYTES = 16 << 10;
    private static final int NOT_IN_BUFFER = -1;

    private final LuaState state;
    private final LuaStack stack;
    private final int emptyString;
    private List<Slice> pool = new ArrayList<>();
    private int[] offsets = new int[KEPT_WORDS];
    private int[] lengths = new int[KEPT_WORDS];
    private Sds bytes = new Sds();

    CommandWords(LuaState state) {
        this.state = state;
        stack = state.stack();
        emptyString = stack.keep("");
    }

    /** Fetches the running host function's arguments. The words are on loan until the next call. */
    List<Slice> read(int count) {
        if (count == 0) {
            throw LuaError.reply("Please specify at least one argument for this redis lib call");
        }
        makeRoom(count);
        bytes.resize(0);
        for (int end = count; end > 0; end -= BATCH) {
            readBatch(Math.max(0, end - BATCH), end);
        }
        for (int i = 0; i < count; i++) {
            pool.get(i).set(bytes.array(), offsets[i], lengths[i]);
        }
        return pool.subList(0, count);
    }

    /** Lets go of what an unusually large command needed. */
    void release() {
        if (offsets.length > KEPT_WORDS || bytes.capacity() > KEPT_BYTES) {
            pool = new ArrayList<>();
            offsets = new int[KEPT_WORDS];
            lengths = new int[KEPT_WORDS];
            bytes = new Sds();
        }
    }

    private void readBatch(int first, int end) {
        int count = end - first;
        state.fetchArguments(count);
        long stringBytes = 0;
        for (int i = 0; i < count; i++) {
            stringBytes += measure(first + i, i + 1);
        }
        stack.heap().checkSize(bytes.length() + stringBytes);
        int offset = bytes.length();
        for (int word = first; word < end; word++) {
            if (offsets[word] == NOT_IN_BUFFER) {
                offsets[word] = offset;
                offset += lengths[word];
            }
        }
        if (stringBytes <= (long) count * JOINED_BYTES_PER_WORD) {
            stack.join(count);
            count = 1;
        }
        for (int index = 1; index <= count; index++) {
            stack.appendTo(bytes, index);
        }
        stack.truncate(0);
    }

    /** Returns the length of a string. A number is printed at once, in full, and gives way to an empty string. */
    private long measure(int word, int index) {
        LuaType type = stack.type(index);
        if (type == LuaType.STRING) {
            long length = stack.length(index);
            offsets[word] = NOT_IN_BUFFER;
            lengths[word] = (int) length;
            return length;
        }
        if (type != LuaType.NUMBER) {
            throw LuaError.reply("Lua redis lib command arguments must be strings or integers");
        }
        offsets[word] = bytes.extend(Doubles.MAX_LENGTH);
        // Adding zero drops the sign of a negative zero.
        bytes.resize(Doubles.print(stack.number(index) + 0.0, bytes.array(), offsets[word]));
        lengths[word] = bytes.length() - offsets[word];
        stack.pushKept(emptyString);
        stack.replace(index);
        return 0;
    }

    private void makeRoom(int count) {
        if (offsets.length < count) {
            offsets = new int[count];
            lengths = new int[count];
        }
        while (pool.size() < count) {
            pool.add(new Slice());
        }
    }
}

package dev.tazza.script;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaState;
import java.util.ArrayList;
import java.util.List;

/** Reads the arguments of {@code redis.call} as the words of a command. */
final class CommandWords {
    /** Lua's stack for Java holds fewer values than a script can pass. */
    private static final int BATCH = 4096;

    private static final int KEPT_WORDS = 64;
    private static final int KEPT_BYTES = 16 << 10;

    private final LuaState state;
    private final LuaStack stack;
    private List<Slice> pool = new ArrayList<>();
    private int[] offsets = new int[KEPT_WORDS];
    private int[] lengths = new int[KEPT_WORDS];
    private Sds bytes = new Sds();

    CommandWords(LuaState state) {
        this.state = state;
        stack = state.stack();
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
        state.fetchArguments(end - first);
        for (int word = first, index = 1; word < end; word++, index++) {
            offsets[word] = bytes.length();
            switch (stack.type(index)) {
                case STRING -> stack.appendTo(bytes, index);
                case NUMBER -> appendInFull(stack.number(index));
                default -> throw LuaError.reply("Lua redis lib command arguments must be strings or integers");
            }
            lengths[word] = bytes.length() - offsets[word];
        }
        stack.truncate(0);
    }

    private void appendInFull(double number) {
        int offset = bytes.extend(Doubles.MAX_LENGTH);
        // Adding zero drops the sign of a negative zero.
        bytes.resize(Doubles.print(number + 0.0, bytes.array(), offset));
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

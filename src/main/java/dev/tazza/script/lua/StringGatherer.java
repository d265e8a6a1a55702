package dev.tazza.script.lua;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import java.nio.ByteBuffer;
import party.iroiro.luajava.lua51.Lua51Natives;

/**
 * Copies many Lua strings into one buffer for the price of reading few. A string that is {@link KnownStrings known} is
 * copied at once. For any other short one a gap of its length is left, and the string waits on a Lua thread of its own
 * until Lua joins all that wait, and one read fills their gaps.
 */
public final class StringGatherer {
    private static final int MAX_WAITING = 128;
    /** Joining copies a string twice more, which past this length costs as much as a read of its own. */
    private static final int MAX_JOINED_BYTES = 256;

    private final Lua51Natives natives;
    private final long source;
    private final long waitingRoom;
    private final KnownStrings known;
    private final LuaHeap heap;
    private final int[] gapOffsets = new int[MAX_WAITING];
    private final int[] gapLengths = new int[MAX_WAITING];
    private int waiting;

    StringGatherer(Lua51Natives natives, long source, long waitingRoom, KnownStrings known, LuaHeap heap) {
        this.natives = natives;
        this.source = source;
        this.waitingRoom = waitingRoom;
        this.known = known;
        this.heap = heap;
        natives.lua_checkstack(waitingRoom, MAX_WAITING + LuaStack.WORKING_SLOTS);
    }

    /** Drops what a conversion that failed has left waiting. */
    void reset() {
        if (waiting > 0) {
            natives.lua_settop(waitingRoom, 0);
            waiting = 0;
        }
    }

    /**
     * Extends {@code target} by the string at an index of the stack, which may not be a number. The bytes are there only
     * after {@link #finish}, and until then all strings must go to the same target.
     */
    public void append(Sds target, int index) {
        long length = natives.lua_objlen(source, index);
        Slice bytes = known.find(index, length);
        if (bytes != null) {
            target.append(bytes);
            return;
        }
        heap.checkSize(target.length() + length);
        int offset = target.extend(Math.toIntExact(length));
        if (length > MAX_JOINED_BYTES) {
            view(source, index).get(0, target.array(), offset, (int) length);
            return;
        }
        natives.lua_pushvalue(source, index);
        natives.lua_xmove(source, waitingRoom, 1);
        gapOffsets[waiting] = offset;
        gapLengths[waiting++] = (int) length;
        if (waiting == MAX_WAITING) {
            finish(target);
        }
    }

    /** Fills the gaps. */
    public void finish(Sds target) {
        if (waiting == 0) {
            return;
        }
        natives.lua_concat(waitingRoom, waiting);
        ByteBuffer joined = view(waitingRoom, 1);
        for (int i = 0; i < waiting; i++) {
            joined.get(target.array(), gapOffsets[i], gapLengths[i]);
            known.sighted(target.array(), gapOffsets[i], gapLengths[i]);
        }
        reset();
    }

    private ByteBuffer view(long thread, int index) {
        return requireNonNull((ByteBuffer) natives.luaJ_todirectbuffer(thread, index));
    }
}

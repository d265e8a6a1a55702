package dev.tazza.script.lua;

import java.util.function.LongSupplier;
import party.iroiro.luajava.lua51.Lua51Consts;
import party.iroiro.luajava.lua51.Lua51Natives;

/**
 * Keeps an interpreter's memory within its limit. The binding offers no allocator of our own, so the heap is measured
 * instead: here, as Java fills it and every few thousand instructions, and in {@code guard.lua} after each collection.
 */
public final class LuaHeap {
    private static final int MEASURED_EVERY_BYTES = 256 << 10;
    /** Below this, a collection takes too little time to matter. */
    private static final long SMALL_BYTES = 1 << 20;

    private final Lua51Natives natives;
    private final long thread;
    private final LongSupplier limitBytes;
    private long unmeasuredBytes;
    private long lastLiveBytes;

    LuaHeap(Lua51Natives natives, long thread, LongSupplier limitBytes) {
        this.natives = natives;
        this.thread = thread;
        this.limitBytes = limitBytes;
    }

    public long limitBytes() {
        return limitBytes.getAsLong();
    }

    /** For INFO. A small heap is collected first, as most of it would be garbage. */
    public long reportedBytes() {
        return usedBytes() < SMALL_BYTES ? collect() : usedBytes();
    }

    /** Ends the script if one thing that it is making would be larger than all of its memory. */
    public void checkSize(long bytes) {
        if (bytes > limitBytes()) {
            throw exhausted();
        }
    }

    public LuaError exhausted() {
        return LuaError.fatal("Script exceeded the memory limit of " + limitBytes() + " bytes (script-max-memory)");
    }

    /** Announces an allocation of about this size. */
    void charge(long bytes) {
        unmeasuredBytes += bytes;
        if (unmeasuredBytes > MEASURED_EVERY_BYTES) {
            unmeasuredBytes = 0;
            checkSize(bytes);
            check();
        }
    }

    /** Garbage may take a quarter more, so that a script near the limit is not collected at every check. */
    void check() {
        if (usedBytes() > limitBytes() + limitBytes() / 4) {
            checkSize(collect());
        }
    }

    /** Compiled code stays for long, so its garbage is cleared sooner than a script's. */
    void checkAfterCompiling() {
        if (usedBytes() > lastLiveBytes + Math.max(lastLiveBytes / 16, SMALL_BYTES / 4)) {
            checkSize(collect());
        }
    }

    long collect() {
        natives.lua_gc(thread, Lua51Consts.LUA_GCCOLLECT, 0);
        lastLiveBytes = usedBytes();
        return lastLiveBytes;
    }

    private long usedBytes() {
        return (long) natives.lua_gc(thread, Lua51Consts.LUA_GCCOUNT, 0) << 10;
    }
}

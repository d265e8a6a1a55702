package dev.tazza.engine.memory;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;

/** Bounds what a client can make the server remember for it: queued commands, watches, subscriptions, prefixes. */
public final class Allowance {
    /** For each of those kinds. */
    public static final long BYTES = Runtime.getRuntime().maxMemory() / 8;

    /** About what it takes to keep a name in a hash table or two, beyond its bytes. */
    public static final int NAME_OVERHEAD_BYTES = 160;

    private Allowance() {}

    public static long bytesToKeep(Slice name) {
        return (long) NAME_OVERHEAD_BYTES + name.length();
    }

    /** Throws unless a client that holds {@code heldBytes} may also keep every argument of {@code call} as a name. */
    public static void requireRoomForNames(Call call, long heldBytes) {
        require(heldBytes + call.argumentBytes() + (long) NAME_OVERHEAD_BYTES * call.count());
    }

    public static void require(long bytes) {
        if (bytes > BYTES) {
            throw new CommandError("OOM this client would hold more than an eighth of the server's heap");
        }
    }
}

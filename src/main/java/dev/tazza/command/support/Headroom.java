package dev.tazza.command.support;

import dev.tazza.engine.Call;
import dev.tazza.engine.memory.HeapShare;
import java.util.function.LongSupplier;

/** Judges a command that takes far more memory than its arguments, of which alone the memory gate knows. */
public final class Headroom {
    /** So much fits in the heap's reserve, and eviction makes up for it afterwards. */
    private static final long RESERVE_BYTES = HeapShare.of(32, Long.MAX_VALUE);

    private final LongSupplier freeBytes;

    /** {@code freeBytes} is how much the data may still grow before the heap is full. */
    public Headroom(LongSupplier freeBytes) {
        this.freeBytes = freeBytes;
    }

    /** What a primary or the AOF sends has already run, and is not for this server to refuse. */
    public boolean allows(Call call, long bytes) {
        return bytes <= RESERVE_BYTES
                || bytes <= freeBytes.getAsLong()
                || call.client().isReplaying();
    }
}

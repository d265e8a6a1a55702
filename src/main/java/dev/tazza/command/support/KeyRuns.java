package dev.tazza.command.support;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.keyspace.KeyPrefetcher;
import dev.tazza.keyspace.Keyspace;

/** Hands out the keys of a command that takes any number of them, {@link KeyPrefetcher prefetching} a run of them ahead. */
public final class KeyRuns {
    private final Keyspace keyspace;
    private final KeyPrefetcher prefetcher = new KeyPrefetcher();

    public KeyRuns(Keyspace keyspace) {
        this.keyspace = keyspace;
    }

    /**
     * The key at {@code index}, for a loop from argument 1 by a {@code step} of 1 or 2. Values that were looked
     * up earlier end their life here, which lets every lookup reuse one cursor.
     */
    public Slice key(Call call, int index, int step) {
        return key(call, index, step, 1, call.count());
    }

    /** The same, for a loop from the argument {@code first} up to, and without, {@code end}. */
    public Slice key(Call call, int index, int step, int first, int end) {
        keyspace.releaseValues();
        int span = KeyPrefetcher.MAX_KEYS * step;
        if (((index - first) & (span - 1)) == 0 && index + step < end) {
            for (int i = index; i < end && i - index < span; i += step) {
                call.arg(i).rememberHash(prefetcher.add(call.db(), call.arg(i)));
            }
            prefetcher.prefetch(call.db());
        }
        return call.arg(index);
    }
}

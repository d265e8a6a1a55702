package dev.tazza.command;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.keyspace.KeyWarmer;
import dev.tazza.keyspace.Keyspace;

/** Hands out the keys of a command that takes any number of them, {@link KeyWarmer warming} a run of them ahead. */
public final class KeyRuns {
    private final Keyspace keyspace;
    private final KeyWarmer warmer = new KeyWarmer();

    public KeyRuns(Keyspace keyspace) {
        this.keyspace = keyspace;
    }

    /**
     * The key at {@code index}, for a loop from argument 1 by a {@code step} of 1 or 2. Values that were looked
     * up earlier end their life here, which lets every lookup reuse one cursor.
     */
    public Slice key(Call call, int index, int step) {
        keyspace.releaseValues();
        int span = KeyWarmer.MAX_KEYS * step;
        if (((index - 1) & (span - 1)) == 0 && index + step < call.count()) {
            for (int i = index; i < call.count() && i - index < span; i += step) {
                call.arg(i).rememberHash(warmer.add(call.db(), call.arg(i)));
            }
            warmer.warm(call.db());
        }
        return call.arg(index);
    }
}

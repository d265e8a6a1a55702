package dev.tazza.engine;

import dev.tazza.keyspace.ExpiryMode;
import dev.tazza.keyspace.Keyspace;
import org.jspecify.annotations.Nullable;

/** The states of the whole server that change what commands may do. */
public final class ServerMode {
    private final Keyspace keyspace;
    private boolean replica;
    private boolean writesPaused;
    private boolean showsExpired;
    private volatile boolean loading;
    private volatile @Nullable String divergence;

    public ServerMode(Keyspace keyspace) {
        this.keyspace = keyspace;
    }

    public boolean isReplica() {
        return replica;
    }

    public void replica(boolean isReplica) {
        replica = isReplica;
        apply();
    }

    public boolean areWritesPaused() {
        return writesPaused;
    }

    public void writesPaused(boolean paused) {
        writesPaused = paused;
        apply();
    }

    /** For tests: whatever has expired stays, and can be read. */
    public void showsExpired(boolean shows) {
        showsExpired = shows;
        apply();
    }

    /** Any thread may ask. */
    public boolean isLoading() {
        return loading;
    }

    public void loading(boolean isLoading) {
        loading = isLoading;
        apply();
    }

    /** Why this replica no longer holds its primary's data, or null. It quotes no data. Any thread may ask. */
    public @Nullable String divergence() {
        return divergence;
    }

    public void divergence(@Nullable String reason) {
        divergence = reason;
    }

    /** Whether the server may remove keys of its own accord, by expiry or eviction. */
    public boolean ownsRemovals() {
        return !replica && !writesPaused && !loading;
    }

    private void apply() {
        keyspace.expiryMode(
                loading || showsExpired ? ExpiryMode.IGNORE : ownsRemovals() ? ExpiryMode.DELETE : ExpiryMode.HIDE);
    }
}

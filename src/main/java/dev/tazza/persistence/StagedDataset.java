package dev.tazza.persistence;

import static java.util.Objects.requireNonNull;

import dev.tazza.config.Settings;
import dev.tazza.keyspace.ExpiryMode;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.keyspace.Staging;
import dev.tazza.persistence.rdb.RdbInput;
import dev.tazza.persistence.rdb.RdbLoader;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An RDB stream that is read beside the live dataset, which it replaces only once all of it has proved sound. */
public final class StagedDataset {
    private final Keyspace live;
    private final Keyspace staged;
    private final FunctionLibraries libraries;
    private final boolean hideKeys;
    private RdbLoader.@Nullable Result result;

    StagedDataset(Keyspace live, Settings settings, FunctionLibraries libraries) {
        this.live = live;
        this.libraries = libraries;
        hideKeys = settings.security.hideUserDataFromLog.get();
        staged = Staging.beside(live, settings);
        staged.expiryMode(ExpiryMode.IGNORE);
    }

    /** Any one thread may call this. See {@link RdbLoader} and {@link RdbInput} for what it throws. */
    public RdbLoader.Result read(RdbInput in, Set<RdbLoader.Option> options, Runnable afterEachKey) {
        Set<RdbLoader.Option> all = new HashSet<>(options);
        if (hideKeys) {
            all.add(RdbLoader.Option.HIDE_KEYS);
        }
        RdbLoader.Result read = new RdbLoader(in, staged, all, afterEachKey).load();
        result = read;
        return read;
    }

    /**
     * On the executor thread, replaces all keys and function libraries. Nothing is propagated.
     *
     * @throws CommandError if a library does not load, in which case nothing has changed
     */
    public void install() {
        libraries.replaceAll(requireNonNull(result).libraries());
        Staging.moveInto(live, staged);
    }
}

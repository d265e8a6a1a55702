package dev.tazza.persistence;

import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.config.type.FileErrors;
import dev.tazza.engine.ServerMode;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.persistence.rdb.RdbException;
import dev.tazza.persistence.rdb.RdbInput;
import dev.tazza.persistence.rdb.RdbLoader;
import dev.tazza.resp.CommandError;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Loads RDB data on the executor thread, at the start and for DEBUG RELOAD. */
public final class RdbFileLoader {
    private static final Logger LOG = LoggerFactory.getLogger(RdbFileLoader.class);

    /** Reads an open file. */
    @FunctionalInterface
    private interface Reading {
        RdbLoader.Result read(RdbInput in, Runnable afterEachKey);
    }

    private final Keyspace keyspace;
    private final Settings settings;
    private final FunctionLibraries libraries;
    private final Disk disk;
    private final Loading loading;
    private final ServerMode mode;
    private final List<Consumer<RdbLoader.Result>> startListeners = new ArrayList<>();

    public RdbFileLoader(
            Keyspace keyspace,
            Settings settings,
            FunctionLibraries libraries,
            Disk disk,
            Loading loading,
            ServerMode mode) {
        this.keyspace = keyspace;
        this.settings = settings;
        this.libraries = libraries;
        this.disk = disk;
        this.loading = loading;
        this.mode = mode;
    }

    /** Tells {@code listener} what the file held, if the server starts from one. */
    public void onStartFromFile(Consumer<RdbLoader.Result> listener) {
        startListeners.add(listener);
    }

    public StagedDataset stage() {
        return new StagedDataset(keyspace, settings, libraries);
    }

    /** Does nothing if there is no file. Throws {@link LoadException}. */
    public void loadAtStart(Path file) {
        if (disk.exists(file)) {
            RdbLoader.Result result = merge(file, false);
            startListeners.forEach(listener -> listener.accept(result));
        }
    }

    /** Replaces the dataset, or throws {@link LoadException} and leaves it as it was. */
    public void replace(Path file, boolean allowDuplicates) {
        load(file, (in, afterEachKey) -> {
            StagedDataset staged = stage();
            RdbLoader.Result result = staged.read(in, options(mode.isReplica(), allowDuplicates), afterEachKey);
            staged.install();
            return result;
        });
    }

    /** Adds to the dataset. Throws {@link LoadException}. */
    public RdbLoader.Result merge(Path file, boolean replaceKeys) {
        return load(file, (in, afterEachKey) -> readIntoLive(in, options(mode.isReplica(), replaceKeys), afterEachKey));
    }

    /** Adds the RDB data that begins an AOF file, during a load. */
    public void readPreamble(RdbInput in, Runnable afterEachKey) {
        loading.count(readIntoLive(in, options(true, false), afterEachKey));
    }

    /** Empties the dataset, for a load that is to fill it. */
    public void clear() {
        libraries.replaceAll(List.of());
        keyspace.flushAll();
    }

    /** Why a load failed, for every failure that bad data or a bad disk can cause. */
    public static String describe(Throwable failure) {
        if (failure instanceof RdbException || failure instanceof CommandError) {
            return (failure instanceof CommandError ? "A function library does not load: " : "") + failure.getMessage();
        }
        if (failure instanceof OutOfMemoryError) {
            return "The data does not fit in the Java heap, which -Xmx enlarges";
        }
        return FileErrors.describe(Faults.asIoException(failure));
    }

    private RdbLoader.Result readIntoLive(RdbInput in, Set<RdbLoader.Option> options, Runnable afterEachKey) {
        RdbLoader.Result result = new RdbLoader(in, keyspace, options, afterEachKey).load();
        if (!result.libraries().isEmpty()) {
            List<Slice> sources = new ArrayList<>(libraries.sources());
            if (options.contains(RdbLoader.Option.REPLACE_KEYS)) {
                sources.removeAll(result.libraries());
            }
            sources.addAll(result.libraries());
            libraries.replaceAll(sources);
        }
        return result;
    }

    private RdbLoader.Result load(Path file, Reading reading) {
        try (InputStream stream = disk.read(file)) {
            long size = disk.size(file);
            RdbInput in = new RdbInput(stream, size);
            loading.begin(size);
            RdbLoader.Result result = reading.read(in, () -> loading.advanceAndServe(in.offset()));
            loading.count(result);
            LOG.info("Done loading RDB, keys loaded: {}, keys expired: {}.", result.keysLoaded(), result.keysExpired());
            LOG.info("DB loaded from disk: {} seconds", loading.end());
            return result;
        } catch (IOException | UncheckedIOException | RdbException | CommandError | OutOfMemoryError e) {
            throw new LoadException("Fatal error loading the DB from " + file + ": " + describe(e));
        } finally {
            loading.end();
        }
    }

    private Set<RdbLoader.Option> options(boolean keepExpired, boolean replaceKeys) {
        Set<RdbLoader.Option> options = EnumSet.noneOf(RdbLoader.Option.class);
        if (keepExpired) {
            options.add(RdbLoader.Option.KEEP_EXPIRED);
        }
        if (replaceKeys) {
            options.add(RdbLoader.Option.REPLACE_KEYS);
        }
        if (!settings.snapshot.rdbchecksum.get()) {
            options.add(RdbLoader.Option.SKIP_CHECKSUM);
        }
        if (settings.security.hideUserDataFromLog.get()) {
            options.add(RdbLoader.Option.HIDE_KEYS);
        }
        return options;
    }
}

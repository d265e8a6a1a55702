package dev.tazza;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.engine.Client;
import dev.tazza.engine.Lifecycle;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.OptInDisk;
import dev.tazza.resp.CommandError;
import dev.tazza.wiring.Core;
import dev.tazza.wiring.Features;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * A running server. Any thread may use it, and many may run in one JVM.
 *
 * <pre>{@code
 * try (TazzaServer server = TazzaServer.builder().port(0).start()) {
 *     connectTo("127.0.0.1", server.port());
 * }
 * }</pre>
 */
public final class TazzaServer implements AutoCloseable {
    /**
     * Collects the settings of a server. Unless told otherwise, it listens on a free port of 127.0.0.1, and it neither
     * reads nor writes a data file until {@code dir}, {@code save} or {@code appendonly} is set.
     */
    public static final class Builder {
        private final Map<String, String> directives = new LinkedHashMap<>();
        private InstantSource clock = InstantSource.system();

        private Builder() {}

        /** Zero takes any free port. */
        public Builder port(int port) {
            return set("port", Integer.toString(port));
        }

        /** Any setting, with its value as CONFIG SET takes it. */
        public Builder set(String name, String value) {
            directives.put(name.toLowerCase(Locale.ROOT), requireNonNull(value));
            return this;
        }

        /** The clock by which keys expire and blocked commands time out, such as a {@link MovableClock}. */
        public Builder clock(InstantSource source) {
            clock = requireNonNull(source);
            return this;
        }

        /**
         * Returns once the server takes commands.
         *
         * @throws IllegalArgumentException if a setting is unknown or its value is wrong
         * @throws IllegalStateException if the port is taken, or the data does not load
         */
        public TazzaServer start() {
            Settings settings = new Settings();
            settings.set("bind", "127.0.0.1");
            settings.set("port", "0");
            settings.set("save", "");
            settings.launch.takeAnyFreePort();
            directives.forEach(settings::set);
            Disk disk = directives.containsKey("dir") ? Disk.real() : new OptInDisk(settings);
            return TazzaServer.start(new Core(settings, clock, disk));
        }
    }

    private static final long CLEAR_LIMIT_SECONDS = 60;
    private static final List<List<Slice>> CLEARING = List.of(
            List.of(Slice.of("FUNCTION"), Slice.of("FLUSH")),
            List.of(Slice.of("SCRIPT"), Slice.of("FLUSH")),
            List.of(Slice.of("FLUSHALL")));

    private final Core core;

    private TazzaServer(Core core) {
        this.core = core;
        Features.install(core);
        if (core.clock instanceof MovableClock movable) {
            // Any task starts a cycle, and each cycle looks for blocked commands that are due.
            Runnable wakeUp = () -> core.scheduler.post(() -> {});
            core.lifecycle.onStart(Lifecycle.Phase.AFTER_LOAD, () -> movable.watch(wakeUp));
            core.lifecycle.onStop(() -> movable.unwatch(wakeUp));
        }
    }

    static TazzaServer start(Core core) {
        TazzaServer server = new TazzaServer(core);
        core.executor.start();
        return server;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** The TCP port that takes commands. */
    public int port() {
        return core.listeners.port();
    }

    /**
     * Removes the keys of every database, the functions and the cached scripts. Connections, users and settings stay.
     *
     * @throws IllegalStateException if the server has stopped, or a script keeps it busy for a minute
     */
    public void clear() {
        if (!core.executor.isAlive()) {
            throw new IllegalStateException("The server has stopped");
        }
        try {
            CompletableFuture.runAsync(this::runClearing, core.scheduler::post)
                    .get(CLEAR_LIMIT_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while the server was being cleared", e);
        } catch (ExecutionException | TimeoutException e) {
            throw new IllegalStateException("The server could not be cleared", e);
        }
    }

    /** Stops the server and waits until it has let go of everything. Calling it again does nothing. */
    @Override
    public void close() {
        core.lifecycle.abandon();
        core.scheduler.post(() -> {
            core.lifecycle.requestShutdown();
            core.lifecycle.stop();
        });
        core.executor.awaitStop();
    }

    /** As commands, so that the log and the replicas follow. */
    private void runClearing() {
        Client client = core.clients.internal(Client.Kind.NORMAL);
        for (List<Slice> words : CLEARING) {
            CommandError error = core.runner.run(client, words, call -> true);
            client.reply().clear();
            core.runner.settle();
            if (error != null) {
                throw new IllegalStateException(error.reply());
            }
        }
    }
}

package dev.tazza;

import static java.util.Objects.requireNonNull;

import dev.tazza.config.Settings;
import dev.tazza.embedded.Dataset;
import dev.tazza.embedded.EmbeddedServer;
import dev.tazza.engine.Lifecycle;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.OptInDisk;
import dev.tazza.wiring.Core;
import java.net.URI;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;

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
            Map<String, String> chosen = new LinkedHashMap<>(directives);
            InstantSource time = clock;
            AtomicReference<String> nodes = new AtomicReference<>("");
            return new TazzaServer(port -> newCore(chosen, port, time, nodes));
        }

        /** A {@code port} other than zero overrides the directives. */
        private static Core newCore(
                Map<String, String> directives, int port, InstantSource clock, AtomicReference<String> nodes) {
            Settings settings = new Settings();
            settings.set("bind", LOOPBACK);
            settings.set("port", "0");
            settings.set("save", "");
            settings.launch.takeAnyFreePort();
            directives.forEach(settings::set);
            if (port != 0) {
                settings.set("port", Integer.toString(port));
            }
            if (!directives.containsKey("dir")) {
                settings.launch.keepNodesIn(nodes);
            }
            return new Core(settings, clock, directives.containsKey("dir") ? Disk.real() : new OptInDisk(settings));
        }
    }

    private static final String LOOPBACK = "127.0.0.1";

    private final IntFunction<Core> coreOnPort;
    private final Faults faults = new Faults(this::running);
    private volatile EmbeddedServer running;

    private TazzaServer(IntFunction<Core> coreOnPort) {
        this.coreOnPort = coreOnPort;
        running = assemble(coreOnPort.apply(0));
        running.start();
    }

    /** For settings that a builder cannot give, such as a file's. Such a server cannot be restarted. */
    static TazzaServer start(Core core) {
        return new TazzaServer(port -> core);
    }

    public static Builder builder() {
        return new Builder();
    }

    /** The TCP port that takes commands. */
    public int port() {
        return running.port();
    }

    /** {@code redis://127.0.0.1:port}, without any password. */
    public URI uri() {
        return URI.create("redis://" + LOOPBACK + ":" + port());
    }

    public Faults faults() {
        return faults;
    }

    /**
     * Removes the keys of every database, the functions and the cached scripts. Connections, users and settings stay.
     *
     * @throws IllegalStateException if the server has stopped, or a script keeps it busy for a minute
     */
    public void clear() {
        running.clear();
    }

    /**
     * Stops the server and starts it again on the same port, with the builder's settings and the keys and functions that
     * it had, whether or not it persists them. Connections, cached scripts and faults are gone.
     *
     * @throws IllegalStateException if the server has stopped, or cannot start again
     */
    public synchronized void restart() {
        int port = port();
        startAgain(port, running.stopWithData());
    }

    /**
     * As {@link #restart()}, but the keys and functions are gone too. It also brings back a server that has stopped.
     *
     * @throws IllegalStateException if the server cannot start again
     */
    public synchronized void restartEmpty() {
        int port = port();
        running.stop();
        startAgain(port, Dataset.Copy.EMPTY);
    }

    /** Stops the server and waits until it has let go of everything. Calling it again does nothing. */
    @Override
    public synchronized void close() {
        running.stop();
    }

    EmbeddedServer running() {
        return running;
    }

    synchronized void startAgain(int port, Dataset.Copy data) {
        EmbeddedServer next = assemble(coreOnPort.apply(port));
        next.startWith(data);
        running = next;
    }

    private static EmbeddedServer assemble(Core core) {
        EmbeddedServer server = new EmbeddedServer(core);
        if (core.clock instanceof MovableClock movable) {
            Runnable wakeUp = server::wakeUp;
            core.lifecycle.onStart(Lifecycle.Phase.AFTER_LOAD, () -> movable.watch(wakeUp));
            core.lifecycle.onStop(() -> movable.unwatch(wakeUp));
        }
        return server;
    }
}

package dev.tazza;

import dev.tazza.config.Settings;
import dev.tazza.engine.Lifecycle;
import io.netty.util.concurrent.FastThreadLocalThread;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A running server.
 *
 * <pre>{@code
 * try (TazzaServer server = TazzaServer.builder().port(0).start()) {
 *     connectTo("127.0.0.1", server.port());
 * }
 * }</pre>
 */
public final class TazzaServer implements AutoCloseable {
    /** Collects the settings of a server. Unless told otherwise, it listens on 127.0.0.1 only and writes no file. */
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
            directives.put(name, value);
            return this;
        }

        /** The clock by which keys expire and blocked commands time out. */
        public Builder clock(InstantSource source) {
            clock = source;
            return this;
        }

        /** Returns once the server takes commands. */
        public TazzaServer start() {
            Settings settings = new Settings();
            settings.set("bind", "127.0.0.1");
            settings.set("save", "");
            settings.launch.takeAnyFreePort();
            directives.forEach(settings::set);
            TazzaServer server = new TazzaServer(settings, clock);
            server.start();
            return server;
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(TazzaServer.class);

    /** Lua recurses on the native stack. */
    private static final long STACK_BYTES = 32L << 20;

    private final Core core;
    private final Thread executor = new FastThreadLocalThread(null, this::execute, "tazza-executor", STACK_BYTES);
    private final CompletableFuture<Boolean> started = new CompletableFuture<>();
    private volatile boolean crashed;

    TazzaServer(Settings settings, InstantSource clock) {
        core = new Core(settings, clock);
        Features.install(core);
    }

    public static Builder builder() {
        return new Builder();
    }

    public int port() {
        return core.listeners.port();
    }

    /** Stops the server and waits until it has let go of everything. */
    @Override
    public void close() {
        core.lifecycle.abandon();
        core.scheduler.post(() -> {
            core.lifecycle.requestShutdown();
            core.lifecycle.stop();
        });
        awaitStop();
    }

    /** Returns once the server takes commands, or throws the reason that it cannot. */
    void start() {
        executor.start();
        try {
            started.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    void signal(Lifecycle.Signal signal) {
        core.lifecycle.signal(signal);
    }

    /** Returns whether the server ended because it was asked to. */
    boolean awaitStop() {
        try {
            executor.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return !crashed;
    }

    private void execute() {
        try {
            core.loop.run(() -> {
                started.complete(true);
                if (!core.lifecycle.isStopped()) {
                    core.listeners.kinds().forEach(kind -> LOG.info("Ready to accept connections {}", kind));
                }
            });
        } catch (RuntimeException | Error e) {
            crashed = true;
            if (!started.completeExceptionally(e)) {
                LOG.error("The executor has failed", e);
            }
        }
    }
}

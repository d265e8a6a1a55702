package dev.tazza;

import dev.tazza.config.Settings;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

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
    /** Collects the settings of a server. */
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
            directives.forEach(settings::set);
            return new TazzaServer(settings, clock);
        }
    }

    private final Core core;
    private final Thread executor;

    TazzaServer(Settings settings, InstantSource clock) {
        core = new Core(settings, clock);
        Features.install(core);
        CompletableFuture<Boolean> ready = new CompletableFuture<>();
        executor = new io.netty.util.concurrent.FastThreadLocalThread(
                () -> {
                    try {
                        core.loop.run(() -> ready.complete(true));
                    } catch (RuntimeException | Error e) {
                        if (!ready.completeExceptionally(e)) {
                            throw e;
                        }
                    }
                },
                "tazza-executor");
        executor.start();
        try {
            ready.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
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
        core.scheduler.post(() -> {
            core.lifecycle.requestShutdown();
            core.lifecycle.stop();
        });
        try {
            executor.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

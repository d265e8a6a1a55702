package dev.tazza.wiring;

import dev.tazza.config.Settings;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.persistence.Disk;
import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;

/** An embedded server on a disk of the test's choosing, with its keyspace laid open. Its clock moves only when told. */
public final class OpenServer implements AutoCloseable {
    private final AtomicLong nowMillis = new AtomicLong(System.currentTimeMillis());
    private final List<Cli> clients = new CopyOnWriteArrayList<>();
    private final Core core;
    private final Thread executor;

    /** Each setting is a name, a space and a value. */
    public OpenServer(Disk disk, String... directives) {
        this(disk, Thread::new, directives);
    }

    /** The executor and the threads that work for it come from {@code threads}. */
    public OpenServer(Disk disk, ThreadFactory threads, String... directives) {
        Settings settings = new Settings();
        Stream.concat(
                        Stream.of("port 0", "bind 127.0.0.1", "save ", "hz 500", "enable-debug-command yes"),
                        Stream.of(directives))
                .map(directive -> directive.split(" ", 2))
                .forEach(words -> settings.set(words[0], words[1]));
        settings.launch.takeAnyFreePort();
        core = new Core(settings, () -> Instant.ofEpochMilli(nowMillis.get()), disk);
        core.scheduler.takeThreadsFrom(threads);
        Features.install(core);
        CompletableFuture<Boolean> ready = new CompletableFuture<>();
        executor = threads.newThread(() -> {
            try {
                core.loop.run(() -> ready.complete(true));
            } catch (RuntimeException | Error e) {
                ready.completeExceptionally(e);
            }
        });
        executor.start();
        join(ready);
    }

    public int port() {
        return core.listeners.port();
    }

    public Cli connect() {
        Cli cli = new Cli(port());
        clients.add(cli);
        return cli;
    }

    public void advanceMillis(long millis) {
        nowMillis.addAndGet(millis);
    }

    /** Runs {@code work} on the executor thread, between commands. */
    public <T> T withKeyspace(Function<Keyspace, T> work) {
        return join(CompletableFuture.supplyAsync(() -> work.apply(core.keyspace), core.scheduler::post));
    }

    /** Stops as a crash would, without saving. */
    @Override
    public void close() {
        core.scheduler.post(core.lifecycle::stop);
        Await.until("the server to stop", () -> !executor.isAlive());
        clients.forEach(Cli::close);
    }

    private static <T> T join(CompletableFuture<T> future) {
        try {
            return future.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}

package dev.tazza.embedded;

import static java.util.Objects.requireNonNull;

import dev.tazza.cluster.Cluster;
import dev.tazza.wiring.Core;
import dev.tazza.wiring.Features;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of an embedded server, from a start to a stop. */
public final class EmbeddedServer {
    private static final long WAIT_SECONDS = 60;

    private final Core core;
    private final @Nullable Cluster cluster;
    private final Dataset dataset;
    private final CommandFaults commandFaults;
    private final ConnectionFaults connectionFaults;

    public EmbeddedServer(Core core) {
        this.core = core;
        cluster = Features.install(core);
        dataset = new Dataset(core.keyspace, core.clients, core.runner);
        commandFaults = new CommandFaults(core.table, core.gates);
        connectionFaults = new ConnectionFaults(core.listeners, core.clients);
    }

    /** Returns once the server takes commands, or throws the reason that it cannot. */
    public void start() {
        core.executor.start();
    }

    /** As {@link #start()}, with {@code data} in place of whatever the server loads. No client gets in between. */
    public void startWith(Dataset.Copy data) {
        CompletableFuture<Void> restored = CompletableFuture.runAsync(
                () -> {
                    dataset.replaceWith(data);
                    core.stats.reset();
                },
                core.scheduler::post);
        start();
        try {
            await(restored);
        } catch (IllegalStateException e) {
            stop();
            throw e;
        }
    }

    public int port() {
        return connectionFaults.port();
    }

    /** Starts a cycle of the event loop, which looks for blocked commands that are due. */
    public void wakeUp() {
        core.scheduler.post(() -> {});
    }

    public boolean isRunning() {
        return core.executor.isAlive();
    }

    /** Runs {@code question} on the executor of a cluster's node, and returns its answer. */
    <T> T ask(Function<Cluster, T> question) {
        return call(() -> question.apply(requireNonNull(cluster)));
    }

    /** Runs a command as no client, past every gate. */
    void command(Object... words) {
        run(() -> dataset.command(words));
    }

    public void clear() {
        run(dataset::clear);
    }

    public void dropConnections() {
        run(connectionFaults::drop);
    }

    public void refuseConnections() {
        run(connectionFaults::refuse);
    }

    public void delayReplies(Duration delay) {
        run(() -> connectionFaults.delayReplies(delay));
    }

    public void failCommand(String name, String error) {
        run(() -> commandFaults.add(name, error));
    }

    public void endFaults() {
        run(() -> {
            commandFaults.clear();
            connectionFaults.clear();
        });
    }

    /** Stops the server, and returns what it held after its last command. */
    public Dataset.Copy stopWithData() {
        Dataset.Copy data = call(() -> {
            Dataset.Copy copy = dataset.copy();
            core.clients.all().forEach(core.clients::close);
            shutDown();
            return copy;
        });
        core.executor.awaitStop();
        return data;
    }

    /** Does nothing to a server that has stopped. */
    public void stop() {
        core.lifecycle.abandon();
        core.scheduler.post(this::shutDown);
        core.executor.awaitStop();
    }

    private void shutDown() {
        core.lifecycle.requestShutdown();
        core.lifecycle.stop();
    }

    private void run(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    private <T> T call(Supplier<T> work) {
        if (!core.executor.isAlive()) {
            throw new IllegalStateException("The server has stopped");
        }
        return await(CompletableFuture.supplyAsync(work, core.scheduler::post));
    }

    private static <T> T await(CompletableFuture<T> work) {
        try {
            return work.get(WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            work.cancel(false);
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while waiting for the server", e);
        } catch (TimeoutException e) {
            work.cancel(false);
            throw new IllegalStateException("The server has been busy for " + WAIT_SECONDS + " seconds", e);
        } catch (ExecutionException e) {
            Throwable cause = e.getCause();
            throw cause instanceof IllegalArgumentException refusal ? refusal : new IllegalStateException(cause);
        }
    }
}

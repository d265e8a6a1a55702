package dev.tazza;

import static java.util.Objects.requireNonNull;

import dev.tazza.embedded.EmbeddedServer;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * Makes a server misbehave, so that a test can see how an application copes. Each fault is in force when its method
 * returns, and lasts until {@link #clear()} or a restart. No command can cause one.
 *
 * <pre>{@code
 * server.faults().failCommand("SET", "READONLY You can't write against a read only replica.");
 * }</pre>
 *
 * <p>Every method throws {@link IllegalStateException} if the server has stopped.
 */
public final class Faults {
    private final Supplier<EmbeddedServer> server;

    Faults(Supplier<EmbeddedServer> server) {
        this.server = server;
    }

    /** Closes every connection that is open now. */
    public Faults dropConnections() {
        server.get().dropConnections();
        return this;
    }

    /** Stops listening on the TCP and TLS ports. Open connections go on. */
    public Faults refuseConnections() {
        server.get().refuseConnections();
        return this;
    }

    /**
     * Sends everything late by {@code delay} of real time. Commands still run at once, so a client that times out finds
     * that its write took effect.
     *
     * @throws IllegalArgumentException if it is negative
     */
    public Faults delayReplies(Duration delay) {
        if (delay.isNegative()) {
            throw new IllegalArgumentException("Replies cannot be delayed by " + delay);
        }
        server.get().delayReplies(delay);
        return this;
    }

    /**
     * Answers a command with an error instead of running it. Scripts may still call it.
     *
     * @param command a name such as {@code GET}, {@code CLIENT} or {@code CLIENT SETNAME}, in any letter case
     * @param error one line that begins with its code, such as {@code LOADING Redis is loading the dataset in memory}
     * @throws IllegalArgumentException if there is no such command, or the error is not one line
     */
    public Faults failCommand(String command, String error) {
        if (error.isBlank() || error.contains("\r") || error.contains("\n")) {
            throw new IllegalArgumentException("An error is one line of text");
        }
        server.get().failCommand(requireNonNull(command), error);
        return this;
    }

    /** Ends every fault. Replies that were held back are sent. */
    public void clear() {
        server.get().endFaults();
    }
}

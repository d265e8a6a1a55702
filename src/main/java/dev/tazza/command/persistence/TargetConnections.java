package dev.tazza.command.persistence;

import dev.tazza.bytes.Slice;
import dev.tazza.persistence.Faults;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.time.InstantSource;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Keeps the connections of recent migrations, since keys usually move in many small batches. */
public final class TargetConnections {
    private static final int MAX_KEPT = 64;
    private static final long KEPT_MILLIS = 10_000;

    /** The credentials are part of it, so that no one gets a connection that someone else has authenticated. */
    record Target(String host, long port, List<Slice> credentials, boolean tls) {}

    private record Idle(TargetConnection connection, long sinceMillis) {}

    private final InstantSource clock;
    private final Supplier<SslContext> tlsContext;
    /** The oldest first. */
    private final Map<Target, Idle> idle = new LinkedHashMap<>();

    public TargetConnections(InstantSource clock, Supplier<SslContext> tlsContext) {
        this.tlsContext = tlsContext;
        this.clock = clock;
    }

    public int count() {
        return idle.size();
    }

    public void closeStale() {
        closeOldestWhile(oldest -> clock.millis() - oldest.sinceMillis > KEPT_MILLIS);
    }

    public void closeAll() {
        closeOldestWhile(oldest -> true);
    }

    /** A connection for the caller to {@link #keep} or {@link #close}. */
    TargetConnection take(Target target, long timeoutMillis) throws IOException {
        Idle kept = idle.remove(target);
        if (kept != null && kept.connection.isUsable()) {
            kept.connection.timeoutMillis(timeoutMillis);
            return kept.connection;
        }
        if (kept != null) {
            close(kept.connection);
        }
        TargetConnection connection = new TargetConnection();
        try {
            connection.timeoutMillis(timeoutMillis);
            connection.connect(target.host, target.port, target.tls ? (JdkSslContext) tlsContext.get() : null);
        } catch (IOException | RuntimeException e) {
            close(connection);
            throw e;
        }
        return connection;
    }

    void keep(Target target, TargetConnection connection) {
        idle.put(target, new Idle(connection, clock.millis()));
        closeOldestWhile(oldest -> idle.size() > MAX_KEPT);
    }

    void close(TargetConnection connection) {
        Faults.logIfFails("close a connection of MIGRATE", connection);
    }

    private void closeOldestWhile(Predicate<Idle> condition) {
        for (Iterator<Idle> oldestFirst = idle.values().iterator(); oldestFirst.hasNext(); ) {
            Idle oldest = oldestFirst.next();
            if (!condition.test(oldest)) {
                return;
            }
            close(oldest.connection);
            oldestFirst.remove();
        }
    }
}

package dev.tazza.engine;

import java.time.InstantSource;
import java.util.EnumMap;
import java.util.Map;

/**
 * Holds clients' commands back. Each purpose has a pause of its own, and the widest of them applies. While any is in
 * force no key expires or is evicted, so the data stands still. Replicas and monitors are never held.
 */
public final class Pauses {
    public static final long UNTIL_RESUMED = Long.MAX_VALUE;

    /** Who asked for a pause. */
    public enum Purpose {
        CLIENT_COMMAND,
        FAILOVER,
        CLUSTER_FAILOVER,
        SHUTDOWN
    }

    /** What a pause holds back. */
    public enum Scope {
        WRITES,
        EVERYTHING
    }

    private record Pause(Scope scope, long endMillis) {
        Pause widenedBy(Pause other) {
            return new Pause(scope == Scope.EVERYTHING ? scope : other.scope, Math.max(endMillis, other.endMillis));
        }
    }

    private static final int WRITING = Flag.WRITE.bit() | Flag.MAY_REPLICATE.bit();

    private final Clients clients;
    private final Gates gates;
    private final ServerMode mode;
    private final InstantSource clock;
    private final Map<Purpose, Pause> byPurpose = new EnumMap<>(Purpose.class);
    private boolean everything;

    public Pauses(Clients clients, Gates gates, ServerMode mode, Scheduler scheduler, InstantSource clock) {
        this.clients = clients;
        this.gates = gates;
        this.mode = mode;
        this.clock = clock;
        scheduler.everyTick(this::endThoseDue);
    }

    /** Begins a pause, or adds to the one that {@code purpose} has: that never gets shorter or narrower. */
    public void pause(Purpose purpose, Scope scope, long endMillis) {
        byPurpose.merge(purpose, new Pause(scope, endMillis), Pause::widenedBy);
        apply();
    }

    public void resume(Purpose purpose) {
        if (byPurpose.remove(purpose) != null) {
            apply();
            clients.resumePostponed();
        }
    }

    private boolean admit(Call call) {
        endThoseDue();
        boolean held = everything || (!byPurpose.isEmpty() && (call.flagBits() & WRITING) != 0);
        if (!held || ReplicaMonitorGate.isListener(call.client())) {
            return true;
        }
        clients.postpone(call.client());
        return false;
    }

    private void endThoseDue() {
        if (!byPurpose.isEmpty() && byPurpose.values().removeIf(pause -> pause.endMillis() < clock.millis())) {
            apply();
            clients.resumePostponed();
        }
    }

    private void apply() {
        everything = byPurpose.values().stream().anyMatch(pause -> pause.scope() == Scope.EVERYTHING);
        mode.writesPaused(!byPurpose.isEmpty());
        gates.set(Gates.Stage.PAUSE, !byPurpose.isEmpty(), this::admit);
    }
}

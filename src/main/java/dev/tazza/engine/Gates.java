package dev.tazza.engine;

import java.util.EnumMap;
import java.util.Map;

/** The gates that are up. A feature raises its gate only while it applies, so an ordinary command passes few. */
public final class Gates implements Gate {
    /** In the order in which a request meets them, which decides the error when several apply. */
    public enum Stage {
        AUTHENTICATION,
        /** Commands that a transaction may not hold. */
        NO_MULTI,
        ACL,
        /** Sends a client to the node that has its keys. */
        CLUSTER,
        /** The errors that a test has asked an embedded server for. */
        INJECTED_FAULT,
        MEMORY,
        DISK,
        MIN_REPLICAS,
        READ_ONLY_REPLICA,
        SUBSCRIBED,
        STALE,
        LOADING,
        BUSY,
        /** Replicas and monitors may not touch keys. */
        LISTENER,
        PAUSE,
        SNAPSHOT,
        /** Queues the commands of a transaction. */
        TRANSACTION
    }

    private final Map<Stage, Gate> byStage = new EnumMap<>(Stage.class);
    private Gate[] raised = {};

    public void raise(Stage stage, Gate gate) {
        byStage.put(stage, gate);
        raised = byStage.values().toArray(Gate[]::new);
    }

    public void lower(Stage stage) {
        if (byStage.remove(stage) != null) {
            raised = byStage.values().toArray(Gate[]::new);
        }
    }

    /** Raises the gate or lowers it. */
    public void set(Stage stage, boolean up, Gate gate) {
        if (up) {
            raise(stage, gate);
        } else {
            lower(stage);
        }
    }

    public boolean isRaised(Stage stage) {
        return byStage.containsKey(stage);
    }

    @Override
    public boolean admit(Call call) {
        for (Gate gate : raised) {
            if (!gate.admit(call)) {
                return false;
            }
        }
        return true;
    }

    /** Asks one gate alone, if it is up. */
    public boolean admit(Call call, Stage stage) {
        Gate gate = byStage.get(stage);
        return gate == null || gate.admit(call);
    }
}

package dev.tazza.cluster.membership;

import dev.tazza.config.ClusterSettings;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;

/**
 * All that a member knows of the world outside it.
 *
 * @param clock Unix milliseconds, which must not jump
 * @param replicaPingSeconds how often an idle primary is heard by its replicas
 */
public record Environment(
        ClusterSettings settings,
        LongSupplier replicaPingSeconds,
        LongSupplier clock,
        RandomGenerator random,
        Network network,
        Host host) {
    long now() {
        return clock.getAsLong();
    }

    /** The unit of nearly every wait. */
    long nodeTimeout() {
        return settings.clusterNodeTimeout.get();
    }
}

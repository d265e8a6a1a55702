package dev.tazza.wiring;

import dev.tazza.cluster.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * Builds every feature on a core, each after those that it uses. A wiring's {@code install} makes the parts of one
 * feature and plugs them in; if later features need some of them, it returns itself with those in its fields.
 */
public final class Features {
    private Features() {}

    /** Returns the server's part in its cluster, or null if it is in none. */
    public static @Nullable Cluster install(Core core) {
        IntrospectionWiring.Reports reports = IntrospectionWiring.install(core);
        MetricsWiring.install(core);
        DataWiring data = DataWiring.install(core);
        AccessWiring access = AccessWiring.install(core);
        ConfigWiring.install(core, access);
        MessagingWiring messaging = MessagingWiring.install(core, access);
        ScriptWiring scripts = ScriptWiring.install(core);
        PersistenceWiring persistence = PersistenceWiring.install(core, data, scripts);
        ReplicationWiring replication = ReplicationWiring.install(core, messaging, persistence);
        Cluster cluster = ClusterWiring.install(core, reports.hotKeys(), messaging, scripts, persistence, replication);
        ConsoleWiring.install(core, reports, access, cluster);
        return cluster;
    }
}

package dev.tazza.replication;

import dev.tazza.config.ReplicationSettings;
import dev.tazza.config.type.PrimarySetting;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.replication.primary.Replica;
import dev.tazza.replication.primary.Replicas;
import dev.tazza.replication.replica.PrimarySync;
import java.util.List;

/** The replication section of INFO, in the words that Sentinel and clients parse. */
public record ReplicationReport(
        ReplicationHistory history,
        Replicas replicas,
        PrimarySync primarySync,
        Failover failover,
        RoleGates gates,
        ReplicationSettings settings) {

    public void describe(InfoSections.Fields fields) {
        PrimarySetting.Address primary = settings.replicaof.get();
        fields.put("role", primary == null ? "master" : "slave");
        if (primary != null) {
            fields.put("master_host", primary.host()).put("master_port", primary.port());
            primarySync.describe(fields);
            // Sentinel never promotes a replica whose priority is 0.
            fields.put("slave_priority", primarySync.hasDiverged() ? 0 : settings.replicaPriority.get())
                    .put("slave_read_only", settings.replicaReadOnly.get())
                    .put("replica_announced", settings.replicaAnnounced.get());
        }
        List<Replica> connected = replicas.list();
        fields.put("connected_slaves", connected.size());
        if (gates.needsReplicas()) {
            fields.put("min_slaves_good_slaves", gates.timelyReplicas());
        }
        for (int i = 0; i < connected.size(); i++) {
            fields.put("slave" + i, connected.get(i).describe());
        }
        fields.put("master_failover_state", failover.state());
        history.describe(fields);
    }
}

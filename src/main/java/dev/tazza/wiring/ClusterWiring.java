package dev.tazza.wiring;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import dev.tazza.cluster.Cluster;
import dev.tazza.cluster.NodesFile;
import dev.tazza.cluster.Router;
import dev.tazza.cluster.ShardRole;
import dev.tazza.cluster.SlotKeys;
import dev.tazza.cluster.SlotStats;
import dev.tazza.cluster.membership.Links;
import dev.tazza.cluster.wire.Message;
import dev.tazza.command.cluster.AtomicMigrationCommands;
import dev.tazza.command.cluster.BusCommands;
import dev.tazza.command.cluster.MembershipCommands;
import dev.tazza.command.cluster.RoutingCommands;
import dev.tazza.command.cluster.SlotCommands;
import dev.tazza.command.cluster.SlotStatsCommand;
import dev.tazza.command.cluster.TopologyCommands;
import dev.tazza.command.info.HotKeySlots;
import dev.tazza.command.info.HotKeysCommands;
import dev.tazza.engine.Gates;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.memory.MemoryLedger;
import dev.tazza.engine.report.InfoSections;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Cluster mode. While it is off, only its commands exist, to say so. */
final class ClusterWiring {
    private record ShardSlots(Cluster cluster) implements HotKeySlots {
        @Override
        public boolean isCluster() {
            return true;
        }

        @Override
        public BitSet served() {
            return cluster.topology().myself().shardPrimary().slots();
        }

        @Override
        public int slotOf(Slice key) {
            return HashSlot.of(key);
        }
    }

    private final Core core;
    private final Cluster cluster;
    private final SlotStats stats;

    private ClusterWiring(Core core, MessagingWiring messaging, ReplicationWiring replication) {
        this.core = core;
        cluster = new Cluster(new Cluster.Parts(
                core.settings,
                core.loop,
                core.listeners,
                core.scheduler,
                core.mode,
                core.table,
                core.runner,
                core.clients,
                core.blockedClients,
                messaging.pauses,
                messaging.pubSub,
                new ShardRole(
                        replication.role,
                        replication.primarySync,
                        replication.replicas,
                        replication.history,
                        core.settings.tls.tlsReplication),
                new SlotKeys(core.keyspace, core.journal, core.runner),
                new NodesFile(core.settings, core.disk)));
        stats = new SlotStats(cluster, core.observers);
    }

    static @Nullable Cluster install(
            Core core,
            HotKeysCommands hotKeys,
            MessagingWiring messaging,
            ScriptWiring scripts,
            PersistenceWiring persistence,
            ReplicationWiring replication) {
        if (!core.settings.cluster.clusterEnabled.get()) {
            addCommands(core, null, null);
            return null;
        }
        ClusterWiring wiring = new ClusterWiring(core, messaging, replication);
        addCommands(core, wiring.cluster, wiring.stats);
        hotKeys.useSlots(new ShardSlots(wiring.cluster));
        wiring.followTheServer(messaging, scripts);
        wiring.followTheSettings();
        persistence.shutdown.guardSlots(() -> wiring.cluster.topology().myself().hasSlots());
        return wiring.cluster;
    }

    private static void addCommands(Core core, @Nullable Cluster cluster, @Nullable SlotStats stats) {
        BusCommands bus = new BusCommands(cluster);
        bus.addTo(core.debug);
        core.table.include(
                new RoutingCommands(cluster),
                new TopologyCommands(cluster),
                bus,
                new MembershipCommands(cluster),
                new SlotCommands(cluster),
                new SlotStatsCommand(cluster, stats),
                new AtomicMigrationCommands(cluster));
    }

    private void followTheServer(MessagingWiring messaging, ScriptWiring scripts) {
        core.lifecycle.onStart(Lifecycle.Phase.OPEN_CLUSTER_BUS, () -> {
            cluster.open();
            core.gates.raise(Gates.Stage.CLUSTER, cluster.router());
            scripts.client.routeBy(cluster.router());
            stats.reset();
            report(cluster.member().links());
        });
        core.lifecycle.onStart(Lifecycle.Phase.JOIN_CLUSTER, cluster::join);
        core.lifecycle.onStop(cluster::close);
        core.scheduler.beforeReplies(Scheduler.BeforeReplies.FEED_CLUSTER_BUS, cluster::settle);
        core.observers.onRejection(Router::rejected);
        messaging.pubSub.relayBy((channel, payload, toShard) ->
                cluster.member().publish(new Message.Publication(channel, payload), toShard));
    }

    private void followTheSettings() {
        Runnable describe = cluster::describeMyself;
        core.settings.cluster.settings().forEach(setting -> setting.onChange(describe));
        core.settings.network.port.onChange(describe);
        core.settings.tls.tlsPort.onChange(describe);
        core.settings.cluster.clusterSlotStatsEnabled.onChange(stats::reset);
        core.stats.onReset(stats::reset);
    }

    private void report(Links links) {
        core.memory.open(MemoryLedger.Account.CLUSTER_LINKS, links::unsentBytes);
        core.info.add(InfoSections.Section.CLIENTS, fields -> fields.put("cluster_connections", links.count()));
    }
}

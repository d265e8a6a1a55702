package dev.tazza.wiring;

import dev.tazza.command.connection.ClientCommands;
import dev.tazza.command.connection.ClientControlCommands;
import dev.tazza.command.connection.ConnectionCommands;
import dev.tazza.command.connection.MonitorCommand;
import dev.tazza.command.connection.TrackingCommands;
import dev.tazza.command.pubsub.PublishCommands;
import dev.tazza.command.pubsub.SubscribeCommands;
import dev.tazza.command.transaction.TransactionCommands;
import dev.tazza.config.type.NotificationSetting;
import dev.tazza.engine.Gates;
import dev.tazza.engine.OnDemand;
import dev.tazza.engine.Pauses;
import dev.tazza.engine.ReplicaMonitorGate;
import dev.tazza.engine.access.AccessControl;
import dev.tazza.engine.memory.MemoryLedger;
import dev.tazza.engine.pubsub.KeyspaceNotifications;
import dev.tazza.engine.pubsub.PubSub;
import dev.tazza.engine.pubsub.SubscriptionKind;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.engine.report.Monitors;
import dev.tazza.engine.report.Secrets;
import dev.tazza.engine.tracking.Tracking;
import dev.tazza.engine.transaction.Transactions;
import dev.tazza.engine.transaction.Watches;

/** Connections, transactions, pub/sub, notifications and tracking. */
final class MessagingWiring {
    final Pauses pauses;
    final Secrets secrets;
    final PubSub pubSub;
    final Tracking tracking;

    /** Acquired once for each replica and each monitor. */
    final OnDemand listenerGate;

    private final Core core;
    private final Watches watches;

    private MessagingWiring(Core core) {
        this.core = core;
        pauses = new Pauses(core.clients, core.gates, core.mode, core.scheduler, core.clock);
        secrets = new Secrets(core.settings);
        pubSub = new PubSub(core.gates, core.scheduler);
        tracking = new Tracking(
                core.keyspace,
                core.clients,
                core.runner,
                core.observers,
                core.scheduler,
                core.settings.messaging.trackingTableMaxKeys);
        listenerGate = OnDemand.gate(core.scheduler, core.gates, Gates.Stage.LISTENER, new ReplicaMonitorGate());
        watches = new Watches(core.keyspace, core.scheduler);
    }

    static MessagingWiring install(Core core, AccessWiring access) {
        MessagingWiring wiring = new MessagingWiring(core);
        wiring.addConnections(access.control);
        wiring.addTransactions();
        wiring.addPubSub();
        wiring.report();
        return wiring;
    }

    private void addConnections(AccessControl access) {
        core.table.include(
                new ConnectionCommands(core.keyspace, core.mode, access, core.settings.general.availabilityZone),
                new ClientCommands(),
                new ClientControlCommands(
                        core.clients,
                        pauses,
                        core.blockedClients,
                        access.users(),
                        core.settings.general.databases.asInt()),
                new TrackingCommands(tracking, core.clients),
                new MonitorCommand(new Monitors(core.observers, core.scheduler, listenerGate, secrets, core.clock)));
    }

    private void addTransactions() {
        Transactions transactions = new Transactions(
                core.runner,
                core.gates,
                core.observers,
                core.scheduler,
                watches,
                core.stats,
                core.settings.network.clientQueryBufferLimit);
        core.table.include(new TransactionCommands(transactions, watches));
    }

    private void addPubSub() {
        core.table.include(new SubscribeCommands(pubSub), new PublishCommands(pubSub));
        NotificationSetting wanted = core.settings.messaging.notifyKeyspaceEvents;
        KeyspaceNotifications notifications = new KeyspaceNotifications(core.keyspace, pubSub, wanted);
        notifications.applySetting();
        wanted.onChange(notifications::applySetting);
    }

    private void report() {
        core.memory.open(MemoryLedger.Account.TRACKING, tracking::memoryBytes);
        core.info.add(
                InfoSections.Section.CLIENTS,
                fields -> fields.put("tracking_clients", tracking.clientCount())
                        .put("pubsub_clients", pubSub.clientCount())
                        .put("watching_clients", watches.clientCount())
                        .put("total_watched_keys", watches.keyCount()));
        core.info.add(
                InfoSections.Section.STATS,
                fields -> fields.put(
                                "pubsub_channels",
                                pubSub.names(SubscriptionKind.CHANNEL).size())
                        .put(
                                "pubsub_patterns",
                                pubSub.names(SubscriptionKind.PATTERN).size())
                        .put(
                                "pubsubshard_channels",
                                pubSub.names(SubscriptionKind.SHARD_CHANNEL).size())
                        .put("tracking_total_keys", tracking.keyCount())
                        .put("tracking_total_items", tracking.readCount())
                        .put("tracking_total_prefixes", tracking.prefixCount()));
    }
}

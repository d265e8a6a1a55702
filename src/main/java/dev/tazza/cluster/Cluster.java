package dev.tazza.cluster;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.HashSlot;
import dev.tazza.cluster.bus.Bus;
import dev.tazza.cluster.membership.Environment;
import dev.tazza.cluster.membership.Member;
import dev.tazza.cluster.topology.Address;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.config.ClusterSettings;
import dev.tazza.config.Settings;
import dev.tazza.config.type.FileErrors;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.BlockedClients;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Pauses;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerMode;
import dev.tazza.engine.StartupException;
import dev.tazza.engine.pubsub.PubSub;
import dev.tazza.net.ExecutorLoop;
import dev.tazza.net.Listeners;
import dev.tazza.resp.CommandError;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This server as a node of a cluster: its {@link Member}, on the real clock, network and disk, from start to stop. */
public final class Cluster {
    /** What it uses of the rest of the server. */
    public record Parts(
            Settings settings,
            ExecutorLoop loop,
            Listeners listeners,
            Scheduler scheduler,
            ServerMode mode,
            CommandTable table,
            CommandRunner runner,
            Clients clients,
            BlockedClients blockedClients,
            Pauses pauses,
            PubSub pubSub,
            ShardRole role,
            SlotKeys keys,
            NodesFile file) {}

    /** What exists once the nodes file has been read. */
    private record Opened(Member member, ServerHost host, Router router, int busPort) {}

    private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);

    private final Parts parts;
    private final Settings settings;
    private final Bus bus;
    private final Endpoints endpoints;
    private final boolean onAnyPort;
    private final long originMillis = System.currentTimeMillis();
    private final long originNanos = System.nanoTime();
    private @Nullable Opened opened;
    private String announcedIp = "";
    private boolean stopped;

    public Cluster(Parts parts) {
        this.parts = parts;
        settings = parts.settings;
        bus = new Bus(parts.loop, parts.listeners, settings, parts.scheduler, this::settle);
        endpoints = new Endpoints(settings, this::topology);
        onAnyPort = settings.launch.takesAnyFreePort() && settings.network.port.get() == 0;
    }

    public Member member() {
        return opened().member;
    }

    public Topology topology() {
        return member().topology();
    }

    public Router router() {
        return opened().router;
    }

    public Endpoints endpoints() {
        return endpoints;
    }

    public SlotKeys keys() {
        return parts.keys;
    }

    public ClusterSettings settings() {
        return settings.cluster;
    }

    /** The port that the bus listens on, whichever is announced. */
    public int busPort() {
        return opened().busPort;
    }

    /** Whether the node is a primary, or a replica that is following its primary's stream. */
    public boolean isInSync() {
        return topology().myself().isPrimary()
                || parts.role.isFollowing(topology().myself());
    }

    /** Whether the bus runs over TLS. */
    public boolean isTls() {
        return bus.isTls();
    }

    /** How much of its shard's stream a node has, as far as this one knows. */
    public long replicationOffset(Node node) {
        return node == topology().myself() ? opened().host.replicationOffset() : node.contact.replicationOffset;
    }

    /** Reads the nodes file and opens the bus, once the clients' port is known and before the dataset is loaded. */
    public void open() {
        if (settings.replication.replicaof.get() != null) {
            throw new StartupException("replicaof directive not allowed in cluster mode");
        }
        settings.replication.replicaof.leaveOutOfFile();
        Topology saved = parts.file.open();
        Topology topology = saved != null ? saved : new Topology(Node.randomId(new SecureRandom()));
        LOG.info(
                saved == null ? "No cluster configuration found, I'm {}" : "Node configuration loaded, I'm {}",
                topology.myself().id());
        ServerHost host = new ServerHost(parts, topology, this::now);
        Member member = new Member(
                topology,
                new Environment(
                        settings.cluster,
                        settings.replication.replPingReplicaPeriod::get,
                        this::now,
                        new SecureRandom(),
                        bus,
                        host));
        Router router = new Router(member, settings.cluster, endpoints, new CallKeys(parts.table, parts.runner));
        host.redirectBy(router);
        opened = new Opened(
                member, host, router, bus.listen(busPort(topology.myself().address()), member.links()::accept));
        describeMyself();
        member.settle();
        IOException failure = member.saveFailure();
        if (failure != null) {
            throw new StartupException(
                    "Cannot write the cluster config file: " + FileErrors.describe(failure), failure);
        }
        parts.role.start(topology.myself());
    }

    /** Squares the slots with the keys that were loaded, and begins to take part. */
    public void join() {
        Topology topology = topology();
        for (int slot = 0; slot < HashSlot.COUNT && topology.myself().isPrimary(); slot++) {
            if (parts.keys.count(slot) > 0
                    && topology.owner(slot) == null
                    && !topology.importing().containsKey(slot)) {
                LOG.debug("I have keys for unassigned slot {}. Taking responsibility for it.", slot);
                member().assign(slot, topology.myself());
            }
            opened().host.dropStrayKeys(slot);
        }
        settle();
        bus.every(Member.TICK_MILLIS, this::tick);
    }

    public void close() {
        stopped = true;
        parts.file.close();
    }

    /** Saves what has changed, and then lets the waiting packets go. */
    public void settle() {
        if (opened != null && !stopped) {
            opened.host.observeReplication();
            opened.member.settle();
        }
    }

    /**
     * Carries out an operator's order, which has been checked, and returns once it is on disk and in force. It is not
     * tried while the nodes file is known not to be writable.
     */
    public void order(Runnable change) {
        Member member = member();
        if (member.saveFailure() != null) {
            member.save();
            refuseIfUnsaved("");
        }
        change.run();
        if (member.isUnsaved()) {
            member.save();
        }
        member.settle();
        opened().host.applyTopology();
        refuseIfUnsaved(". The change is in memory, and the node is out of the cluster until it can be saved");
    }

    /** Brings what the node says of itself in line with the settings. */
    public void describeMyself() {
        if (opened == null) {
            return;
        }
        ClusterSettings own = settings.cluster;
        Topology topology = topology();
        Node myself = topology.myself();
        String wantedIp = own.clusterAnnounceIp.get();
        String ip =
                wantedIp.isEmpty() && announcedIp.isEmpty() ? myself.address().ip() : wantedIp;
        announcedIp = wantedIp;
        topology.address(
                myself,
                new Address(
                        ip,
                        either(own.clusterAnnouncePort, settings.network.port.asInt()),
                        either(own.clusterAnnounceTlsPort, settings.tls.tlsPort.asInt()),
                        either(own.clusterAnnounceBusPort, opened.busPort)));
        topology.names(
                myself,
                own.clusterAnnounceHostname.get(),
                own.clusterAnnounceHumanNodename.bytes().toString());
        topology.refusesFailover(myself, own.clusterReplicaNoFailover.get());
    }

    private void tick() {
        if (!stopped) {
            opened().host.tick();
            member().tick();
            settle();
        }
    }

    private void refuseIfUnsaved(String consequence) {
        IOException failure = member().saveFailure();
        if (failure != null) {
            throw CommandError.of(
                    "error saving the cluster node config: " + FileErrors.describe(failure) + consequence);
        }
    }

    /** An embedded server on any free port has its bus on any too, and on the same one when it is restarted. */
    private int busPort(Address former) {
        int clientPort =
                (bus.isTls() && settings.tls.tlsPort.get() != 0 ? settings.tls.tlsPort : settings.network.port).asInt();
        if (settings.cluster.clusterPort.get() != 0 || onAnyPort) {
            return settings.cluster.clusterPort.asInt();
        } else if (settings.launch.takesAnyFreePort()
                && former.tcpPort() == clientPort
                && settings.cluster.clusterAnnounceBusPort.get() == 0) {
            return former.busPort();
        } else if (clientPort == 0) {
            throw new StartupException(
                    "The cluster bus needs a port: set cluster-port, or port, or tls-port with tls-cluster.");
        } else if (clientPort + Address.BUS_PORT_OFFSET > NumberSetting.MAX_PORT) {
            throw new StartupException(
                    "Redis port number too high. The cluster bus is 10,000 above it, so it must be 55535 or less, or cluster-port must be set.");
        }
        return clientPort + Address.BUS_PORT_OFFSET;
    }

    /** Unix time as of the start, so that setting the system's clock fails no node. */
    private long now() {
        return originMillis + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - originNanos);
    }

    private Opened opened() {
        return requireNonNull(opened);
    }

    private static int either(NumberSetting announced, int own) {
        return announced.get() == 0 ? own : announced.asInt();
    }
}

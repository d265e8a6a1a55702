package dev.tazza.wiring;

import dev.tazza.cluster.Cluster;
import dev.tazza.cluster.topology.Node;
import dev.tazza.console.ConsolePort;
import dev.tazza.console.access.Sessions;
import dev.tazza.console.overview.HotKeys;
import dev.tazza.console.overview.Overview;
import dev.tazza.console.overview.Shard;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The console. With it off, none of its classes is loaded. */
final class ConsoleWiring {
    private ConsoleWiring() {}

    static void install(
            Core core, IntrospectionWiring.Reports reports, AccessWiring access, @Nullable Cluster cluster) {
        int number = core.settings.network.consolePort.asInt();
        if (number == 0) {
            return;
        }
        HotKeys hotKeys =
                new HotKeys(reports.hotKeys()::session, core.observers, core.runner, core.scheduler, core.clock);
        ConsolePort port = new ConsolePort(
                core.keyspace,
                core.table,
                core.scheduler,
                core.mode,
                new Sessions(access.control, core.table, core.clock),
                new Overview(core.info, reports.slowLog(), hotKeys, cluster == null ? null : () -> shards(cluster)),
                core.settings.network.consoleHosts.get(),
                core.settings.tls.consoleTls.get() ? core.listeners.tls()::newServerHandler : null);
        new HttpWiring(core, port.http(), number, "console", "the console").install(core.lifecycle);
    }

    private static List<Shard> shards(Cluster cluster) {
        Node myself = cluster.topology().myself();
        return cluster.topology().voters().stream()
                .map(node -> new Shard(
                        node.address().ip() + ":" + node.address().port(cluster.isTls()),
                        node.equals(myself),
                        !node.isHealthy(),
                        node.slotRanges()))
                .sorted(Comparator.comparing(shard -> shard.ranges().get(0)))
                .toList();
    }
}

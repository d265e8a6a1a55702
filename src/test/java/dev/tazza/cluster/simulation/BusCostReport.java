package dev.tazza.cluster.simulation;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Prints what the bus costs at the sizes in {@code -Dcluster.nodes=6,50,200}, with default settings and one replica a shard. */
class BusCostReport {
    private static final int SECONDS = 60;

    @Test
    void printsTheTrafficOfAnIdleClusterAndTheTimeOfAFailover() {
        for (String size : System.getProperty("cluster.nodes", "6").split(",", -1)) {
            int nodes = Integer.parseInt(size);
            SimulatedCluster cluster = new SimulatedCluster(1, nodes / 2, 1, Map.of());
            World world = cluster.world;
            world.run(30_000);
            world.sentBytes = 0;
            world.sentPackets = 0;
            world.run(SECONDS * 1000);
            double share = (double) nodes * SECONDS;
            String traffic = String.format(
                    Locale.ROOT,
                    "%d nodes: each sends %.1f packets and %.1f kB a second",
                    nodes,
                    (double) world.sentPackets / share,
                    (double) world.sentBytes / share / 1000);
            cluster.machines.get(0).crash();
            long millis = cluster.awaitConvergence();
            assertTrue(cluster.machines.get(nodes / 2).myself().hasSlots());
            System.out.println(traffic + "; all know of a failover " + millis + " ms after a crash");
        }
    }
}

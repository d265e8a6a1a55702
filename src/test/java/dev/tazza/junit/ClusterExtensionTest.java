package dev.tazza.junit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.MovableClock;
import dev.tazza.TazzaCluster;
import dev.tazza.TazzaServer;
import dev.tazza.testing.Cli;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.extension.RegisterExtension;

class ClusterExtensionTest {
    @RegisterExtension
    static final TazzaExtension TAZZA =
            TazzaExtension.forCluster(builder -> builder.shards(2).replicas(1));

    @RepeatedTest(2)
    void eachTestGetsAWholeAndEmptyClusterOnTheClock(TazzaCluster cluster, MovableClock clock) {
        assertEquals(4, cluster.uris().size());
        TazzaServer replica = cluster.replicasOf("a").get(0);
        try (Cli primary = new Cli(cluster.primaryOf("a").port());
                Cli copy = new Cli(replica.port())) {
            copy.expect("DBSIZE", 0);
            primary.expect("INCR a", 1);
            primary.run("SET {a}brief 1 EX 3600");
            clock.advance(Duration.ofHours(2));
            primary.expect("EXISTS {a}brief", 0);
            copy.await("KEYS *", List.of("a"));
        }
        cluster.stop(replica);
    }
}

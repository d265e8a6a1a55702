package dev.tazza.junit;

import dev.tazza.TazzaCluster;
import java.time.InstantSource;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A cluster that JUnit closes, as it does a {@link Fixture}. */
@SuppressWarnings("deprecation")
record ClusterFixture(TazzaCluster cluster) implements AutoCloseable, ExtensionContext.Store.CloseableResource {
    static ClusterFixture start(InstantSource clock, Consumer<TazzaCluster.Builder> settings) {
        TazzaCluster.Builder builder = TazzaCluster.builder().clock(clock);
        settings.accept(builder);
        return new ClusterFixture(builder.start());
    }

    void reset() {
        cluster.nodes().forEach(cluster::start);
        cluster.nodes().forEach(node -> node.faults().clear());
        cluster.clear();
    }

    @Override
    public void close() {
        cluster.close();
    }
}

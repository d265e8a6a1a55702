package dev.tazza.junit;

import dev.tazza.MovableClock;
import dev.tazza.TazzaCluster;
import dev.tazza.TazzaServer;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Runs one server for a test class and the classes nested in it. A constructor, a lifecycle method or a test gets it by
 * declaring a {@link TazzaServer} parameter, and its clock by declaring a {@link MovableClock}. Before each test the
 * server is {@linkplain TazzaServer#clear() cleared}, its faults end, and the clock goes back to the system's time.
 *
 * <p>A {@link TazzaCluster} parameter gets a cluster in the same way, on the same clock. It starts when it is first asked
 * for, and before each test its nodes all run again and it is {@linkplain TazzaCluster#clear() cleared}.
 *
 * <p>Classes may run in parallel. The tests of one class share its server, so they may not.
 */
public final class TazzaExtension implements BeforeEachCallback, ParameterResolver {
    private final Consumer<TazzaServer.Builder> settings;
    private final Consumer<TazzaCluster.Builder> clusterSettings;

    /** For {@code @ExtendWith}: a server with the default settings. */
    public TazzaExtension() {
        this(builder -> {});
    }

    /** For a static {@code @RegisterExtension} field: {@code settings} adjusts the server before it starts. */
    public TazzaExtension(Consumer<TazzaServer.Builder> settings) {
        this(settings, builder -> {});
    }

    private TazzaExtension(Consumer<TazzaServer.Builder> settings, Consumer<TazzaCluster.Builder> clusterSettings) {
        this.settings = settings;
        this.clusterSettings = clusterSettings;
    }

    /** For a static {@code @RegisterExtension} field: {@code settings} adjusts the cluster before it starts. */
    public static TazzaExtension forCluster(Consumer<TazzaCluster.Builder> settings) {
        return new TazzaExtension(builder -> {}, settings);
    }

    /**
     * The one server of the whole run, which {@link SharedTazza} gives to tests. The first call starts it. It must not
     * be closed, and does not keep the JVM alive.
     */
    public static TazzaServer sharedServer() {
        return SharedExtension.fixture().server();
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        fixture(context).reset();
        ClusterFixture cluster = store(context).get(List.of(this, TazzaCluster.class), ClusterFixture.class);
        if (cluster != null) {
            cluster.reset();
        }
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return Fixture.supplies(parameter) || parameter.getParameter().getType() == TazzaCluster.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        Fixture fixture = fixture(context);
        if (Fixture.supplies(parameter)) {
            return fixture.supply(parameter);
        }
        return store(context)
                .getOrComputeIfAbsent(
                        List.of(this, TazzaCluster.class),
                        key -> ClusterFixture.start(fixture.clock(), clusterSettings),
                        ClusterFixture.class)
                .cluster();
    }

    private Fixture fixture(ExtensionContext context) {
        return store(context).getOrComputeIfAbsent(this, key -> Fixture.start(settings), Fixture.class);
    }

    private static ExtensionContext.Store store(ExtensionContext context) {
        return outermostClass(context).getStore(ExtensionContext.Namespace.create(TazzaExtension.class));
    }

    private static ExtensionContext outermostClass(ExtensionContext context) {
        return context.getParent()
                .filter(parent -> parent.getTestClass().isPresent())
                .map(TazzaExtension::outermostClass)
                .orElse(context);
    }
}

package dev.tazza.junit;

import dev.tazza.MovableClock;
import dev.tazza.TazzaServer;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Runs one server for a test class and the classes nested in it. A constructor, a lifecycle method or a test gets it by
 * declaring a {@link TazzaServer} parameter, and its clock by declaring a {@link MovableClock}. Before each test the
 * server is {@linkplain TazzaServer#clear() cleared} and the clock goes back to the system's time.
 *
 * <p>Classes may run in parallel. The tests of one class share its server, so they may not.
 */
public final class TazzaExtension implements BeforeEachCallback, ParameterResolver {
    /** JUnit closes the first of these kinds from 5.13 on, and the second before that. */
    @SuppressWarnings("deprecation")
    private record Fixture(TazzaServer server, MovableClock clock)
            implements AutoCloseable, ExtensionContext.Store.CloseableResource {
        @Override
        public void close() {
            server.close();
        }
    }

    private final Consumer<TazzaServer.Builder> settings;

    /** For {@code @ExtendWith}: a server with the default settings. */
    public TazzaExtension() {
        this(builder -> {});
    }

    /** For a static {@code @RegisterExtension} field: {@code settings} adjusts the server before it starts. */
    public TazzaExtension(Consumer<TazzaServer.Builder> settings) {
        this.settings = settings;
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        Fixture fixture = fixture(context);
        fixture.clock().reset();
        fixture.server().clear();
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        Class<?> type = parameter.getParameter().getType();
        return type == TazzaServer.class || type == MovableClock.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        Fixture fixture = fixture(context);
        return parameter.getParameter().getType() == TazzaServer.class ? fixture.server() : fixture.clock();
    }

    private Fixture fixture(ExtensionContext context) {
        return outermostClass(context)
                .getStore(ExtensionContext.Namespace.create(TazzaExtension.class))
                .getOrComputeIfAbsent(this, key -> start(), Fixture.class);
    }

    private Fixture start() {
        MovableClock clock = MovableClock.running();
        TazzaServer.Builder builder = TazzaServer.builder().clock(clock);
        settings.accept(builder);
        return new Fixture(builder.start(), clock);
    }

    private static ExtensionContext outermostClass(ExtensionContext context) {
        return context.getParent()
                .filter(parent -> parent.getTestClass().isPresent())
                .map(TazzaExtension::outermostClass)
                .orElse(context);
    }
}

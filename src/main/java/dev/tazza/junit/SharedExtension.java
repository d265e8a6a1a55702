package dev.tazza.junit;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** The extension behind {@link SharedTazza}. */
final class SharedExtension implements BeforeEachCallback, AfterEachCallback, ParameterResolver {
    /**
     * It is never closed, because Spring closes its cached contexts only as the JVM exits. The executor inherits the
     * daemon status of the thread that makes it, and so does not keep the JVM alive.
     */
    private static final class Lazy {
        static final Fixture FIXTURE = start();
    }

    static Fixture fixture() {
        return Lazy.FIXTURE;
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        fixture().reset();
    }

    /** The next class may connect before any of its tests begins. */
    @Override
    public void afterEach(ExtensionContext context) {
        fixture().server().faults().clear();
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return Fixture.supplies(parameter);
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        return fixture().supply(parameter);
    }

    private static Fixture start() {
        return CompletableFuture.supplyAsync(() -> Fixture.start(builder -> {}), task -> {
                    Thread starter = new Thread(task, "tazza-starter");
                    starter.setDaemon(true);
                    starter.start();
                })
                .join();
    }
}

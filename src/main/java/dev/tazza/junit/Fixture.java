package dev.tazza.junit;

import dev.tazza.MovableClock;
import dev.tazza.TazzaServer;
import java.util.function.Consumer;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;

/** A server and its clock. JUnit closes the first of its two kinds from 5.13 on, and the second before that. */
@SuppressWarnings("deprecation")
record Fixture(TazzaServer server, MovableClock clock)
        implements AutoCloseable, ExtensionContext.Store.CloseableResource {
    static Fixture start(Consumer<TazzaServer.Builder> settings) {
        MovableClock clock = MovableClock.running();
        TazzaServer.Builder builder = TazzaServer.builder().clock(clock);
        settings.accept(builder);
        return new Fixture(builder.start(), clock);
    }

    static boolean supplies(ParameterContext parameter) {
        Class<?> type = parameter.getParameter().getType();
        return type == TazzaServer.class || type == MovableClock.class;
    }

    Object supply(ParameterContext parameter) {
        return parameter.getParameter().getType() == TazzaServer.class ? server : clock;
    }

    void reset() {
        clock.reset();
        server.faults().clear();
        server.clear();
    }

    @Override
    public void close() {
        server.close();
    }
}

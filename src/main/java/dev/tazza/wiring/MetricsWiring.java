package dev.tazza.wiring;

import dev.tazza.config.NetworkSettings;
import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.StartupException;
import dev.tazza.metrics.Health;
import dev.tazza.metrics.MetricsPort;
import dev.tazza.net.BoundAddresses;
import java.io.IOException;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP port. With it off, none of its classes is loaded. */
final class MetricsWiring {
    private static final Logger LOG = LoggerFactory.getLogger(MetricsWiring.class);

    private final NetworkSettings settings;
    private final MetricsPort port;

    private MetricsWiring(Core core) {
        settings = core.settings.network;
        Health health = new Health(core.mode, core.scheduler::lastAliveNanos);
        port = new MetricsPort(core.info, core.scheduler::post, health);
    }

    static void install(Core core) {
        if (core.settings.network.metricsPort.get() != 0) {
            MetricsWiring wiring = new MetricsWiring(core);
            core.lifecycle.onStart(Lifecycle.Phase.SERVE_METRICS, () -> wiring.listen(StartupException::new));
            core.lifecycle.onStop(wiring.port::close);
            core.settings.network.bind.onChange(() -> wiring.listen(InvalidSettingException::new));
        }
    }

    private void listen(Function<String, RuntimeException> refusal) {
        int number = settings.metricsPort.asInt();
        try {
            BoundAddresses addresses = new BoundAddresses(settings.bind);
            port.listen(addresses.toListenOn(), number, addresses::admits);
            LOG.info("Serving /metrics and /healthz on port {}", number);
        } catch (IOException e) {
            throw refusal.apply("Failed listening on port " + number + " (metrics): " + e.getMessage());
        }
    }
}

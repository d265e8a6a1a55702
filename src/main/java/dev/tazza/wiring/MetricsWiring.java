package dev.tazza.wiring;

import dev.tazza.metrics.Health;
import dev.tazza.metrics.MetricsPort;

/** The metrics port. With it off, none of its classes is loaded. */
final class MetricsWiring {
    private MetricsWiring() {}

    static void install(Core core) {
        int number = core.settings.network.metricsPort.asInt();
        if (number != 0) {
            Health health = new Health(core.mode, core.scheduler::lastAliveNanos);
            MetricsPort port = new MetricsPort(core.info, core.scheduler::post, health);
            new HttpWiring(core, port.http(), number, "metrics", "/metrics and /healthz").install(core.lifecycle);
        }
    }
}

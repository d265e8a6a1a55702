package dev.tazza.wiring;

import dev.tazza.config.type.BindSetting;
import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.StartupException;
import dev.tazza.http.HttpPort;
import dev.tazza.net.BoundAddresses;
import java.io.IOException;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has an HTTP port listen on the {@code bind} addresses from the start to the end, and follow that setting. */
final class HttpWiring {
    private static final Logger LOG = LoggerFactory.getLogger(HttpWiring.class);

    private final HttpPort port;
    private final int number;
    private final String purpose;
    private final String pages;
    private final BindSetting bind;

    HttpWiring(Core core, HttpPort port, int number, String purpose, String pages) {
        this.port = port;
        this.number = number;
        this.purpose = purpose;
        this.pages = pages;
        bind = core.settings.network.bind;
    }

    void install(Lifecycle lifecycle) {
        lifecycle.onStart(Lifecycle.Phase.SERVE_METRICS, () -> listen(StartupException::new));
        lifecycle.onStop(port::close);
        bind.onChange(() -> listen(InvalidSettingException::new));
    }

    private void listen(Function<String, RuntimeException> refusal) {
        try {
            BoundAddresses addresses = new BoundAddresses(bind);
            port.listen(addresses.toListenOn(), number, addresses::admits);
            LOG.info("Serving {} on port {}", pages, number);
        } catch (IOException e) {
            throw refusal.apply("Failed listening on port " + number + " (" + purpose + "): " + e.getMessage());
        }
    }
}

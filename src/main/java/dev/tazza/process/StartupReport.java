package dev.tazza.process;

import dev.tazza.config.Settings;
import dev.tazza.config.type.FileErrors;
import dev.tazza.engine.Gates;
import dev.tazza.wiring.Core;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.StringJoiner;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the log says once the server listens and before it loads: where it is, and what will go wrong later. */
final class StartupReport {
    private static final Logger LOG = LoggerFactory.getLogger(StartupReport.class);
    private static final int MEBIBYTE_BITS = 20;

    private StartupReport() {}

    static void log(Core core) {
        Settings settings = core.settings;
        Path directory = settings.general.dir.resolve("");
        long maxmemory = settings.memory.maxmemory.get();
        LOG.info("Listening on {}", endpoints(settings));
        LOG.info("Data directory: {}", directory);
        LOG.info(
                "Memory ceiling: {} MiB in a heap of {} MiB; maxmemory is {}",
                core.memoryGate.heapCeilingBytes() >> MEBIBYTE_BITS,
                Runtime.getRuntime().maxMemory() >> MEBIBYTE_BITS,
                maxmemory == 0 ? "not set" : maxmemory + " bytes");
        if (settings.aof.appendonly.get() || !settings.snapshot.save.points().isEmpty()) {
            whyUnwritable(directory).ifPresent(LOG::warn);
        }
        if (!settings.security.protectedMode.get() && !core.gates.isRaised(Gates.Stage.AUTHENTICATION)) {
            LOG.warn("There is no password and protected-mode is off: whoever reaches the port can read and change"
                    + " all data. Set requirepass unless the network is private.");
        }
    }

    private static String endpoints(Settings settings) {
        StringJoiner endpoints = new StringJoiner(", ");
        if (settings.network.port.get() != 0) {
            endpoints.add("port " + settings.network.port.get());
        }
        if (settings.tls.tlsPort.get() != 0) {
            endpoints.add("TLS port " + settings.tls.tlsPort.get());
        }
        if (!settings.network.unixsocket.isEmpty()) {
            endpoints.add("Unix socket " + settings.general.dir.resolve(settings.network.unixsocket));
        }
        return endpoints.toString();
    }

    /** Only trying tells: permissions say nothing of a read-only mount, a full disk or a security module. */
    static Optional<String> whyUnwritable(Path directory) {
        Path probe = directory.resolve("temp-probe-" + ProcessHandle.current().pid());
        try {
            Files.delete(Files.write(probe, new byte[0]));
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of("The data directory " + directory + " cannot be written (" + FileErrors.describe(e)
                    + "), so nothing can be saved. Let the user '" + System.getProperty("user.name")
                    + "' write there, choose another with --dir, or turn persistence off with --save \"\""
                    + " --appendonly no.");
        }
    }
}

package dev.tazza.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.StartupException;
import io.netty.channel.Channel;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps clients from taking the file descriptors that snapshots, the AOF and replication need. */
final class Descriptors {
    private static final Logger LOG = LoggerFactory.getLogger(Descriptors.class);
    private static final String LIMIT_LABEL = "Max open files";

    /** For files, listeners and the connections that the server makes itself. */
    private static final int RESERVED = 32;

    /** For sockets that are no clients: those being told that the server is full, and those taking a last reply. */
    private static final int SPARE_SOCKETS = 32;

    private final NumberSetting maxclients;
    private final AtomicLong openSockets = new AtomicLong();
    private long maxSockets = Long.MAX_VALUE;

    Descriptors(NumberSetting maxclients) {
        this.maxclients = maxclients;
        maxclients.onChange(() -> {
            if (maxclients.get() > clientsThatFit()) {
                throw new InvalidSettingException(
                        "The operating system is not able to handle the specified number of clients, try with "
                                + clientsThatFit());
            }
        });
    }

    /** Lowers {@code maxclients} to what fits. The JVM has already raised its limit as far as it may. */
    void fitMaxclients() {
        maxSockets = unused() - RESERVED;
        long missing = maxclients.get() - clientsThatFit();
        if (clientsThatFit() < 1) {
            throw new StartupException("Your current 'ulimit -n' is not enough for the server to start. Raise it by "
                    + (1 - clientsThatFit()) + " at least.");
        }
        if (missing > 0) {
            LOG.warn(
                    "maxclients has been reduced to {} to compensate for low ulimit. For {} clients, raise"
                            + " 'ulimit -n' by {}.",
                    clientsThatFit(),
                    maxclients.get(),
                    missing);
            maxclients.set(clientsThatFit());
        }
    }

    /** Counts an accepted socket until it closes, or returns false if there is no descriptor to spare for it. */
    @SuppressWarnings("FutureReturnValueIgnored") // It is the future that was given the listener.
    boolean admit(Channel accepted) {
        if (openSockets.get() >= maxSockets) {
            return false;
        }
        openSockets.incrementAndGet();
        accepted.closeFuture().addListener(closed -> openSockets.decrementAndGet());
        return true;
    }

    private long clientsThatFit() {
        return maxSockets - SPARE_SOCKETS;
    }

    /** Linux is asked directly, since loading the management beans would delay the start. */
    private static long unused() {
        try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
            String limits = Files.readString(Path.of("/proc/self/limits"), ISO_8859_1);
            String soft = limits.substring(limits.indexOf(LIMIT_LABEL) + LIMIT_LABEL.length())
                    .stripLeading();
            return Long.parseLong(soft.substring(0, soft.indexOf(' '))) - open.count();
        } catch (IOException | NumberFormatException elsewhere) {
            return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                            && unix.getMaxFileDescriptorCount() > 0
                    ? unix.getMaxFileDescriptorCount() - unix.getOpenFileDescriptorCount()
                    : Long.MAX_VALUE;
        }
    }
}

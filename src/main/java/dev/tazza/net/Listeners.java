package dev.tazza.net;

import dev.tazza.config.Settings;
import dev.tazza.config.type.FileErrors;
import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.Clients;
import dev.tazza.engine.StartupException;
import dev.tazza.engine.report.InfoSections;
import io.netty.channel.Channel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The listening sockets, which follow their settings while the server runs. */
public final class Listeners {
    private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);

    private static final String PORT_REFUSED = "Unable to listen on this port. Check server logs.";

    private final Settings settings;
    private final Descriptors descriptors;
    private final Acceptor acceptor;
    private final Tls tls;
    private final TcpListener plain;
    private final TcpListener secure;
    private @Nullable UnixListener unix;

    public Listeners(ExecutorLoop loop, Clients clients, Settings settings) {
        this.settings = settings;
        descriptors = new Descriptors(settings.network.maxclients);
        acceptor = new Acceptor(loop, clients, settings, descriptors);
        tls = new Tls(settings.tls, settings.general.dir);
        plain = new TcpListener(acceptor, settings.network, null, null);
        secure = new TcpListener(acceptor, settings.network, tls, null);
        settings.network.port.onChange(() -> reopen(PORT_REFUSED));
        settings.tls.tlsPort.onChange(() -> reopen(PORT_REFUSED));
        settings.network.bind.onChange(() -> reopen("Failed to bind to specified addresses."));
    }

    /** The plain TCP port that is in use, or 0. Any thread may ask. */
    public int port() {
        return plain.port();
    }

    public Tls tls() {
        return tls;
    }

    public void open() {
        descriptors.fitMaxclients();
        try {
            tls.load();
            if (settings.launch.takesAnyFreePort() && settings.network.port.get() == 0) {
                open(plain, 0);
                settings.network.port.set(plain.port());
            }
            openPorts();
            openUnixSocket();
        } catch (IOException e) {
            throw new StartupException(FileErrors.describe(e), e);
        }
        if (kinds().isEmpty()) {
            throw new StartupException("Configured to not listen anywhere, exiting.");
        }
    }

    /** Listens for the nodes of a cluster, on any free port for 0, until the server stops. Returns the port. */
    public int openBus(int port, Consumer<Channel> peers) {
        TcpListener bus = new TcpListener(acceptor, settings.network, null, peers);
        try {
            bus.open(port);
        } catch (IOException e) {
            throw new StartupException(
                    "Failed listening on port " + port + " (cluster), aborting. " + e.getMessage(), e);
        }
        return bus.port();
    }

    /** Shows {@code observer} each new connection, on that connection's thread. It must be set before the start. */
    public void onConnection(Consumer<Channel> observer) {
        acceptor.onConnection(observer);
    }

    /** Stops listening on the TCP and TLS ports, until {@link #reopenPorts()}. */
    public void closePorts() {
        plain.close();
        secure.close();
    }

    public void reopenPorts() {
        try {
            openPorts();
        } catch (IOException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }

    /** The loop closes the sockets as it ends; this removes what they leave behind. */
    public void cleanUp() {
        try {
            if (unix != null) {
                unix.removeFile();
            }
        } catch (IOException e) {
            LOG.warn("Error removing the unix socket file: {}", FileErrors.describe(e));
        }
    }

    /** Which of tcp, unix and tls are listening. */
    public List<String> kinds() {
        return Stream.of(plain.port() == 0 ? "" : "tcp", unix == null ? "" : "unix", secure.port() == 0 ? "" : "tls")
                .filter(kind -> !kind.isEmpty())
                .toList();
    }

    public void describe(InfoSections.Fields fields) {
        describe(fields, "listener0", plain);
        if (unix != null) {
            fields.put("listener1", "name=unix,bind=" + settings.network.unixsocket.format());
        }
        describe(fields, "listener2", secure);
    }

    private static void describe(InfoSections.Fields fields, String name, TcpListener listener) {
        if (listener.port() != 0) {
            fields.put(
                    name,
                    "name=" + listener.kind() + ",bind=" + String.join(",bind=", listener.served()) + ",port="
                            + listener.port());
        }
    }

    private void reopen(String refusal) {
        for (TcpListener listener : List.of(plain, secure)) {
            NumberSetting port = listener == plain ? settings.network.port : settings.tls.tlsPort;
            if (listener.port() != port.get() || !listener.served().equals(settings.network.bind.addresses())) {
                listener.close();
            }
        }
        try {
            openPorts();
        } catch (IOException e) {
            LOG.warn("{}", e.getMessage());
            throw new InvalidSettingException(refusal);
        }
    }

    private void openPorts() throws IOException {
        if (plain.port() == 0 && settings.network.port.get() != 0) {
            open(plain, settings.network.port.asInt());
        }
        if (secure.port() == 0 && settings.tls.tlsPort.get() != 0) {
            open(secure, settings.tls.tlsPort.asInt());
        }
    }

    private static void open(TcpListener listener, int port) throws IOException {
        try {
            listener.open(port);
        } catch (IOException e) {
            throw new IOException(
                    "Failed listening on port " + port + " (" + listener.kind() + "), aborting. " + e.getMessage(), e);
        }
    }

    private void openUnixSocket() throws IOException {
        if (settings.network.unixsocket.isEmpty()) {
            return;
        }
        Path file = settings.general.dir.resolve(settings.network.unixsocket);
        try {
            unix = new UnixListener(
                    acceptor, file, settings.network.unixsocketperm.asInt(), settings.network.unixsocketgroup.get());
        } catch (IOException e) {
            throw new IOException("Failed opening Unix socket " + file + ": " + FileErrors.describe(e), e);
        }
    }
}

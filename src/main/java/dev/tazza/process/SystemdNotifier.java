package dev.tazza.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tazza.config.GeneralSettings.Supervision;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells systemd that the server is ready, as sd_notify(3) does: by a datagram to the socket in NOTIFY_SOCKET. */
final class SystemdNotifier {
    private static final Logger LOG = LoggerFactory.getLogger(SystemdNotifier.class);
    private static final String READY = "STATUS=Ready to accept connections\nREADY=1\n";

    private SystemdNotifier() {}

    static void ready(Supervision supervision) {
        if (supervision.isBySystemd()) {
            try {
                send(System.getenv("NOTIFY_SOCKET"), READY);
            } catch (IOException e) {
                LOG.warn("systemd could not be told that the server is ready: {}", e.getMessage());
            }
        } else if (supervision == Supervision.SYSTEMD) {
            LOG.warn("systemd supervision was asked for, but NOTIFY_SOCKET is not set. The unit needs Type=notify.");
        }
    }

    /** The JDK has no Unix datagram sockets, so this needs Netty's native library. */
    private static void send(String address, String message) throws IOException {
        if (!Epoll.isAvailable()) {
            throw new IOException("the native library for epoll did not load");
        }
        byte[] text = message.getBytes(UTF_8);
        ByteBuffer datagram = ByteBuffer.allocateDirect(text.length).put(text);
        // An @ stands for the zero byte that begins a name in the abstract namespace.
        byte[] path = address.replaceFirst("^@", "\0").getBytes(UTF_8);
        Socket socket = Socket.newSocketDomainDgram();
        try {
            if (socket.sendToDomainSocket(datagram, 0, text.length, path) != text.length) {
                throw new IOException("its socket is full");
            }
        } finally {
            socket.close();
        }
    }
}

package dev.tazza.command.persistence;

import dev.tazza.bytes.Slice;
import dev.tazza.persistence.Faults;
import dev.tazza.resp.ReplyWriter;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.JdkSslContext;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * A blocking connection to the server that MIGRATE sends keys to. A socket has no timeout for writing, so every step
 * runs under a timer that closes the connection.
 */
final class TargetConnection implements Closeable {
    private static final int MAX_LINE_BYTES = 64 << 10;
    private static final int SEND_BYTES = 256 << 10;

    @FunctionalInterface
    private interface Step {
        void run() throws IOException;
    }

    private final SocketChannel channel;
    private final ReplyWriter unsent = new ReplyWriter();
    private InputStream in = InputStream.nullInputStream();
    private OutputStream out = OutputStream.nullOutputStream();
    private long timeoutMillis;

    TargetConnection() throws IOException {
        channel = SocketChannel.open();
    }

    void timeoutMillis(long millis) {
        timeoutMillis = millis;
    }

    void connect(String host, long port, @Nullable JdkSslContext tls) throws IOException {
        if (port < 0 || port > 0xFFFF) {
            throw new ConnectException("No such port");
        }
        InetSocketAddress address = new InetSocketAddress(InetAddress.getByName(host), (int) port);
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        timed(() -> {
            channel.connect(address);
            Socket socket = tls == null ? channel.socket() : secure(tls, host, address.getPort());
            in = new BufferedInputStream(socket.getInputStream());
            out = socket.getOutputStream();
        });
    }

    /** Whether an idle connection is still open, and has been sent nothing that would pass for the next reply. */
    boolean isUsable() {
        try {
            boolean empty = in.available() == 0;
            channel.configureBlocking(false);
            boolean silent = channel.read(ByteBuffer.allocate(1)) == 0;
            channel.configureBlocking(true);
            return empty && silent;
        } catch (IOException e) {
            return false;
        }
    }

    /** The command may stay here until {@link #flush}. */
    void send(List<Slice> words) throws IOException {
        unsent.array(words.size());
        words.forEach(unsent::bulk);
        if (unsent.length() >= SEND_BYTES) {
            flush();
        }
    }

    void flush() throws IOException {
        Slice bytes = unsent.contents(new Slice());
        for (long at = 0; at < bytes.length(); at += SEND_BYTES) {
            Slice piece = bytes.sub((int) at, (int) Math.min(at + SEND_BYTES, bytes.length()));
            timed(() -> out.write(piece.array(), piece.offset(), piece.length()));
        }
        unsent.clear();
    }

    /** Reads one reply. Returns null for OK, and otherwise its text. */
    @Nullable
    String readRefusal() throws IOException {
        StringBuilder line = new StringBuilder();
        timed(() -> {
            for (int next = in.read(); next != '\n'; next = in.read()) {
                if (next < 0 || line.length() == MAX_LINE_BYTES) {
                    throw new IOException("The reply has no end");
                }
                line.append((char) next);
            }
        });
        String reply = line.toString().strip();
        if (reply.startsWith("-")) {
            return reply.substring(1);
        }
        if (!reply.equals("+OK")) {
            throw new IOException("The reply is not that of a Redis server");
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        unsent.clear();
        channel.close();
    }

    private Socket secure(JdkSslContext tls, String host, int port) throws IOException {
        SSLSocket socket =
                (SSLSocket) tls.context().getSocketFactory().createSocket(channel.socket(), host, port, true);
        // The configured protocols and ciphers are applied to engines, and not to the JDK's context.
        socket.setSSLParameters(
                tls.newEngine(ByteBufAllocator.DEFAULT, host, port).getSSLParameters());
        socket.startHandshake();
        return socket;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void timed(Step step) throws IOException {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        done.exceptionally(late -> {
            Faults.logIfFails("close a connection of MIGRATE", channel);
            return false;
        });
        done.orTimeout(timeoutMillis, TimeUnit.MILLISECONDS);
        try {
            step.run();
        } finally {
            done.complete(true);
        }
    }
}

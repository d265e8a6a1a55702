package dev.tazza.command.persistence;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.persistence.Faults;
import dev.tazza.persistence.rdb.PayloadWriter;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.JdkSslContext;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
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
    private static final int SEND_BYTES = 64 << 10;

    @FunctionalInterface
    private interface Step {
        void run() throws IOException;
    }

    private final SocketChannel channel;
    private final Sds unsent = new Sds();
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
        beginCommand(words.size());
        for (Slice word : words) {
            sendWord(word);
        }
    }

    void beginCommand(int words) throws IOException {
        sendRaw(Slice.of("*" + words + "\r\n"));
    }

    void sendWord(Slice word) throws IOException {
        beginWord(word.length());
        sendRaw(word);
        endWord();
    }

    void sendWord(PayloadWriter payload) throws IOException {
        beginWord(payload.measure());
        try {
            payload.writeAll(piece -> {
                try {
                    sendRaw(piece);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        endWord();
    }

    private void beginWord(long length) throws IOException {
        sendRaw(Slice.of("$" + length + "\r\n"));
    }

    private void endWord() throws IOException {
        sendRaw(Slice.of("\r\n"));
    }

    /** Never holds more than {@link #SEND_BYTES}, and never drops any. */
    private void sendRaw(Slice bytes) throws IOException {
        for (int at = 0; at < bytes.length(); ) {
            int part = Math.min(SEND_BYTES - unsent.length(), bytes.length() - at);
            unsent.append(bytes.array(), bytes.offset() + at, part);
            at += part;
            if (unsent.length() == SEND_BYTES) {
                flush();
            }
        }
    }

    void flush() throws IOException {
        timed(() -> out.write(unsent.array(), 0, unsent.length()));
        unsent.resize(0);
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

package dev.tazza.command.persistence;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.ReplyWriter;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A blocking connection to the server that MIGRATE sends keys to. Every wait has a limit. */
final class TargetConnection implements Closeable {
    private static final int MAX_LINE_BYTES = 64 << 10;
    private static final int SEND_BYTES = 256 << 10;

    private final SocketChannel channel;
    private final Selector selector;
    private final ByteBuffer received = ByteBuffer.allocate(4096).flip();
    private final ReplyWriter unsent = new ReplyWriter();
    private long timeoutNanos;

    TargetConnection() throws IOException {
        selector = Selector.open();
        try {
            channel = SocketChannel.open();
        } catch (IOException e) {
            selector.close();
            throw e;
        }
    }

    void timeoutMillis(long millis) {
        timeoutNanos = TimeUnit.MILLISECONDS.toNanos(millis);
    }

    void connect(String host, long port) throws IOException {
        if (port < 0 || port > 0xFFFF) {
            throw new ConnectException("No such port");
        }
        InetSocketAddress address = new InetSocketAddress(InetAddress.getByName(host), (int) port);
        channel.configureBlocking(false);
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        long startNanos = System.nanoTime();
        for (boolean connected = channel.connect(address); !connected; connected = channel.finishConnect()) {
            await(SelectionKey.OP_CONNECT, startNanos);
        }
    }

    /** Whether an idle connection is still open, and has been sent nothing that would pass for the next reply. */
    boolean isUsable() {
        try {
            return !received.hasRemaining() && receive() == 0;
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
            ByteBuffer piece = ByteBuffer.wrap(
                    bytes.array(), bytes.offset() + (int) at, (int) Math.min(SEND_BYTES, bytes.length() - at));
            long startNanos = System.nanoTime();
            for (channel.write(piece); piece.hasRemaining(); channel.write(piece)) {
                await(SelectionKey.OP_WRITE, startNanos);
            }
        }
        unsent.clear();
    }

    /** Reads one reply. Returns null for OK, and otherwise its text. */
    @Nullable
    String readRefusal() throws IOException {
        StringBuilder line = new StringBuilder();
        long startNanos = System.nanoTime();
        for (int next = readByte(startNanos); next != '\n'; next = readByte(startNanos)) {
            if (line.length() == MAX_LINE_BYTES) {
                throw new IOException("The reply is too long");
            }
            line.append((char) next);
        }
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
        try (channel) {
            selector.close();
        }
    }

    private int readByte(long startNanos) throws IOException {
        while (!received.hasRemaining() && receive() == 0) {
            await(SelectionKey.OP_READ, startNanos);
        }
        return received.get() & 0xFF;
    }

    private int receive() throws IOException {
        int count = channel.read(received.clear());
        received.flip();
        if (count < 0) {
            throw new EOFException();
        }
        return count;
    }

    private void await(int operation, long startNanos) throws IOException {
        long leftNanos = timeoutNanos - (System.nanoTime() - startNanos);
        if (leftNanos <= 0) {
            throw new SocketTimeoutException();
        }
        channel.register(selector, operation);
        selector.select(ready -> {}, TimeUnit.NANOSECONDS.toMillis(leftNanos) + 1);
    }
}

package dev.tazza.process.warmup;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.function.IntConsumer;

/** A connection to the scratch server. It sends requests and skips their replies, which are in RESP2. */
final class WarmUpClient implements Closeable {
    private final SocketChannel socket = SocketChannel.open();
    private final ByteBuffer input = ByteBuffer.allocate(8 << 10).limit(0);

    /** Gives {@code announce} its own port before it connects. */
    WarmUpClient(int port, IntConsumer announce) throws IOException {
        try {
            socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
            socket.bind(new InetSocketAddress(ScratchServer.ADDRESS, 0));
            announce.accept(((InetSocketAddress) socket.getLocalAddress()).getPort());
            socket.connect(new InetSocketAddress(ScratchServer.ADDRESS, port));
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    void send(ByteBuffer requests) throws IOException {
        while (requests.hasRemaining()) {
            socket.write(requests);
        }
    }

    /** Throws if one of them is an error, which means that the requests no longer do what they were written for. */
    void skipReplies(int count) throws IOException {
        for (long left = count; left > 0; left--) {
            byte kind = next();
            if (kind == '-') {
                throw new IOException("A request was refused: " + restOfLine());
            }
            long number = numberInLine();
            if (kind == '*') {
                left += Math.max(0, number);
            } else if (kind == '$' && number >= 0) {
                skip(number + "\r\n".length());
            }
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    void reset() throws IOException {
        socket.setOption(StandardSocketOptions.SO_LINGER, 0);
        socket.close();
    }

    /** Reads the rest of a line, whatever it holds. */
    private long numberInLine() throws IOException {
        long number = 0;
        boolean negative = false;
        for (byte digit; (digit = next()) != '\r'; ) {
            negative |= digit == '-';
            number = number * 10 + digit - '0';
        }
        next();
        return negative ? -1 : number;
    }

    private String restOfLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (byte character; (character = next()) != '\r'; ) {
            line.append((char) character);
        }
        return line.toString();
    }

    private void skip(long bytes) throws IOException {
        for (long left = bytes; left > 0; ) {
            fill();
            int step = (int) Math.min(left, input.remaining());
            input.position(input.position() + step);
            left -= step;
        }
    }

    private byte next() throws IOException {
        fill();
        return input.get();
    }

    private void fill() throws IOException {
        if (!input.hasRemaining()) {
            if (socket.read(input.clear()) < 0) {
                throw new EOFException("The scratch server has closed the connection");
            }
            input.flip();
        }
    }
}

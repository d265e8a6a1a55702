package dev.tazza.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** A client on a real socket, for tests that read like a redis-cli transcript. A character stands for a byte. */
public final class Cli implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 60_000;

    private final Socket socket;
    private final InputStream in;
    private final OutputStream out;

    public Cli(int port) {
        this(connect(port));
    }

    public Cli(Socket socket) {
        this.socket = socket;
        try {
            socket.setSoTimeout(TIMEOUT_MILLIS);
            socket.setTcpNoDelay(true);
            in = new BufferedInputStream(socket.getInputStream());
            out = socket.getOutputStream();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A list that may hold nulls, for an expected array. */
    public static List<Object> list(Object... items) {
        return Arrays.asList(items);
    }

    /** Splits a line as redis-cli does, quotes and escapes included. */
    public static List<String> words(String line) {
        return Words.split(Slice.of(line)).stream().map(Slice::toString).toList();
    }

    public static String encode(List<String> words) {
        StringBuilder request = new StringBuilder("*" + words.size() + "\r\n");
        words.forEach(word -> request.append('$')
                .append(word.length())
                .append("\r\n")
                .append(word)
                .append("\r\n"));
        return request.toString();
    }

    /** The lines as a client sends them, and as the log holds them. */
    public static String encodeLines(String... lines) {
        return Arrays.stream(lines).map(Cli::words).map(Cli::encode).collect(Collectors.joining());
    }

    /** Runs a line, with {@code more} arguments after it taken as they are. */
    public Reply call(String line, Object... more) {
        send(line, more);
        return read();
    }

    public Reply call(List<String> words) {
        sendRaw(encode(words));
        return read();
    }

    /** Runs lines for their effect. None may fail. */
    public void run(String... lines) {
        for (String line : lines) {
            Reply reply = call(line);
            assertFalse(reply.isError(), () -> line + " answered " + reply);
        }
    }

    /** Compares with {@link Reply#plain()}; an Integer stands for a Long, and a Set for an array in any order. */
    public void expect(String line, Object expected) {
        check(line, expected, call(line));
    }

    public void expectError(String line, String start) {
        Reply reply = call(line);
        assertTrue(
                reply.isError() && reply.text().startsWith(start),
                () -> line + " answered " + reply + ", not -" + start);
    }

    /** Checks the next reply or message without sending anything. */
    public void expectNext(Object expected) {
        check("the next reply", expected, read());
    }

    /** Repeats a line until it gives the expected reply. */
    public void await(String line, Object expected) {
        Await.until(
                line + " to answer " + expected,
                () -> Objects.equals(widened(expected), call(line).plain()));
    }

    /** A field of INFO, or null. */
    public String info(String field) {
        String start = field + ":";
        return call("INFO everything")
                .text()
                .lines()
                .filter(line -> line.startsWith(start))
                .map(line -> line.substring(start.length()))
                .findFirst()
                .orElse(null);
    }

    public void awaitInfo(String field, Object expected) {
        Await.until(
                "INFO to show " + field + ":" + expected,
                () -> expected.toString().equals(info(field)));
    }

    public void expectClosed() {
        try {
            assertEquals(-1, in.read(), "the connection should be closed");
        } catch (SocketException reset) {
            // A reset is a close with unread input.
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void send(String line, Object... more) {
        List<String> words = new ArrayList<>(words(line));
        Arrays.stream(more).map(Object::toString).forEach(words::add);
        sendRaw(encode(words));
    }

    public void sendRaw(String bytes) {
        try {
            out.write(bytes.getBytes(ISO_8859_1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Reply read() {
        try {
            return Reply.read(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The next line that is not blank. A primary sends blank ones to a replica that it keeps waiting. */
    public String readLine() {
        StringBuilder line = new StringBuilder();
        try {
            for (int next; (next = in.read()) != '\n' || line.isEmpty(); ) {
                assertTrue(next >= 0, "the connection has ended");
                line.append(next == '\n' ? "" : (char) next);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return line.toString().strip();
    }

    public InputStream input() {
        return in;
    }

    public Socket socket() {
        return socket;
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void check(String what, Object expected, Reply reply) {
        if (expected instanceof Set<?> set && reply.plain() instanceof List<?> actual && actual.size() == set.size()) {
            assertEquals(new HashSet<>((List<?>) widened(new ArrayList<>(set))), new HashSet<>(actual), what);
        } else {
            assertEquals(widened(expected), reply.plain(), what);
        }
    }

    private static Object widened(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(Cli::widened).toList();
        }
        return value instanceof Integer number ? (Object) number.longValue() : value;
    }

    private static Socket connect(int port) {
        try {
            return new Socket(InetAddress.getLoopbackAddress(), port);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

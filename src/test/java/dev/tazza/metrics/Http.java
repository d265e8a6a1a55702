package dev.tazza.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Map;
import java.util.stream.Collectors;

/** Requests to a port on the loopback address. */
final class Http {
    record Response(int status, String body) {
        /** The samples of a page of metrics, by their name and labels. To Prometheus an empty label is none. */
        Map<String, Double> samples() {
            assertEquals(200, status, body);
            return body.lines()
                    .filter(line -> !line.startsWith("#"))
                    .collect(Collectors.toMap(
                            line -> line.substring(0, line.lastIndexOf(' ')).replaceAll(",\\w+=\"\"", ""),
                            line -> Double.valueOf(line.substring(line.lastIndexOf(' ') + 1))));
        }
    }

    private Http() {}

    static Response get(int port, String path) {
        return send(port, "GET " + path + " HTTP/1.0\r\n\r\n");
    }

    static Response send(int port, String request) {
        try (Cli connection = new Cli(port)) {
            connection.sendRaw(request);
            String[] parts = new String(connection.input().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
            return new Response(Integer.parseInt(parts[0].split(" ", 3)[1]), parts[1]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static boolean listens(String host, int port) {
        try (Socket socket = new Socket(InetAddress.getAllByName(host)[0], port)) {
            return socket.isConnected();
        } catch (IOException e) {
            return false;
        }
    }
}

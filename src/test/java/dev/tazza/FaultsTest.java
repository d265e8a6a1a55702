package dev.tazza;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.tazza.junit.SharedTazza;
import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.junit.jupiter.api.Test;

@SharedTazza
class FaultsTest {
    @Test
    void aChosenCommandFailsAndChangesNothing(TazzaServer server) {
        server.faults().failCommand("set", "READONLY no").failCommand("Client SetName", "ERR nameless");
        try (Cli cli = new Cli(server.port())) {
            cli.expectError("SET k v", "READONLY no");
            cli.expectError("CLIENT SETNAME n", "ERR nameless");
            cli.expect("CLIENT NO-TOUCH on", "OK");
            cli.expect("EXISTS k", 0);
            server.faults().clear();
            cli.expect("SET k v", "OK");
        }
    }

    @Test
    void badFaultsAreRefused(TazzaServer server) {
        Faults faults = server.faults();
        assertThrows(IllegalArgumentException.class, () -> faults.failCommand("sett", "ERR no"));
        assertThrows(IllegalArgumentException.class, () -> faults.failCommand("set", "ERR no\r\n+OK"));
        assertThrows(IllegalArgumentException.class, () -> faults.delayReplies(Duration.ofMillis(-1)));
    }

    @Test
    void droppedConnectionsEndAndNewOnesWork(TazzaServer server) throws IOException {
        try (Socket old = connect(server)) {
            assertEquals("+PONG\r\n", exchange(old, "PING\r\n", 7));
            server.faults().dropConnections();
            assertEquals(-1, old.getInputStream().read());
        }
        try (Cli cli = new Cli(server.port())) {
            cli.expect("PING", "PONG");
        }
    }

    @Test
    void refusalSparesOpenConnections(TazzaServer server) throws IOException {
        int port = server.port();
        try (Cli cli = new Cli(port)) {
            cli.expect("PING", "PONG");
            server.faults().refuseConnections();
            assertEquals(port, server.port());
            assertInstanceOf(ConnectException.class, assertThrows(IOException.class, () -> connect(server)));
            cli.expect("PING", "PONG");
        }
        server.faults().clear();
        connect(server).close();
    }

    @Test
    void delayedRepliesKeepTheirOrderAndTheirCommandsRunAtOnce(TazzaServer server) throws IOException {
        try (Cli watcher = new Cli(server.port());
                Socket slow = connect(server)) {
            server.faults().delayReplies(Duration.ofHours(1));
            exchange(slow, "INCR n\r\nINCR n\r\nQUIT\r\n", 0);
            slow.setSoTimeout(200);
            assertThrows(IOException.class, () -> slow.getInputStream().read());
            slow.setSoTimeout(0);

            server.faults().delayReplies(Duration.ofMillis(1));
            Await.until(
                    "the commands to run",
                    () -> watcher.call("GET n").toString().contains("2"));
            assertEquals(":1\r\n:2\r\n+OK\r\n", exchange(slow, "", 100));
        }
    }

    private static Socket connect(TazzaServer server) throws IOException {
        return new Socket(InetAddress.getLoopbackAddress(), server.port());
    }

    private static String exchange(Socket socket, String request, int replyBytes) throws IOException {
        socket.getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
        return new String(socket.getInputStream().readNBytes(replyBytes), StandardCharsets.US_ASCII);
    }
}

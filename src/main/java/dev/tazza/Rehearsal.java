package dev.tazza;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.tazza.config.ServerArguments;
import dev.tazza.config.Settings;
import dev.tazza.net.Preloading;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;

/**
 * Starts a server, uses it briefly and stops it, while the JVM lists the classes that this loads. scripts/tazza-server
 * runs it in an empty directory and makes its class-data archive from the list.
 */
final class Rehearsal {
    private static final int TIMEOUT_MILLIS = 60_000;
    private static final String REQUESTS = """
            PING
            SET key value EX 100
            GET key
            HELLO 3
            CLIENT SETINFO lib-name rehearsal
            BGSAVE
            INFO
            SHUTDOWN
            """;

    private Rehearsal() {}

    public static void main(String[] args) {
        Preloading.begin();
        Settings settings =
                ServerArguments.read(List.of("--bind", "127.0.0.1", "--port", "0"), InputStream.nullInputStream());
        settings.launch.takeAnyFreePort();
        System.exit(Main.serve(settings, Rehearsal::converse));
    }

    private static void converse(int port) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(TIMEOUT_MILLIS);
            socket.getOutputStream().write(REQUESTS.getBytes(US_ASCII));
            socket.getInputStream().transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            // The server's thread would keep the JVM alive.
            System.exit(1);
        }
    }
}

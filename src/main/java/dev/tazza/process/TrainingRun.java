package dev.tazza.process;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.tazza.config.Settings;
import dev.tazza.config.file.ServerArguments;
import dev.tazza.net.Preloading;
import dev.tazza.process.warmup.WarmUp;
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
final class TrainingRun {
    private static final int TIMEOUT_MILLIS = 60_000;
    private static final String REQUESTS = """
            PING
            SET key value EX 100
            GET key
            HELLO 3
            CLIENT SETINFO lib-name training
            BGSAVE
            INFO
            SHUTDOWN
            """;

    private TrainingRun() {}

    public static void main(String[] args) {
        LibraryProperties.apply();
        Preloading.begin();
        Settings settings = ServerArguments.read(
                List.of("--bind", "127.0.0.1", "--port", "0", "--warm-up", "no"), InputStream.nullInputStream());
        settings.launch.takeAnyFreePort();
        System.exit(Foreground.serve(settings, TrainingRun::converse));
    }

    private static void converse(int port) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            WarmUp.once();
            socket.setSoTimeout(TIMEOUT_MILLIS);
            socket.getOutputStream().write(REQUESTS.getBytes(US_ASCII));
            socket.getInputStream().transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            // The server's thread would keep the JVM alive.
            System.exit(1);
        }
    }
}

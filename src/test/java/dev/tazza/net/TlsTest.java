package dev.tazza.net;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.TestServer;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
    @TempDir
    static Path directory;

    private final int port = ServerProcess.freePort();

    @BeforeAll
    static void makeCertificates() {
        for (String name : List.of("ca", "server", "client", "stranger")) {
            String key = name.equals("client") ? "rsa:2048" : "ec -pkeyopt ec_paramgen_curve:P-256";
            String signer = name.equals("ca") || name.equals("stranger") ? "" : " -CA ca.crt -CAkey ca.key";
            openssl("req -x509 -nodes -newkey " + key + " -subj /CN=" + name + " -keyout " + name + ".key -out " + name
                    + ".crt" + signer);
        }
        openssl("pkey -traditional -in server.key -out server-old.key");
        openssl("pkey -traditional -in client.key -out client-old.key");
        openssl("pkcs8 -topk8 -passout pass:open -in server.key -out server-locked.key");
    }

    @Test
    void clientsNeedACertificateFromTheAuthorityUntilThatIsRelaxed() {
        try (TestServer server = start()) {
            assertTrue(ping("--cert client.crt --key client.key"));
            assertFalse(ping("--cert stranger.crt --key stranger.key"));
            assertFalse(ping(""));
            server.connect().run("CONFIG SET tls-auth-clients optional");
            assertTrue(ping(""));
        }
    }

    @Test
    void readsEachFormOfKeyAndKeepsTheOldOneWhenTheNewIsBad() {
        try (TestServer server = start()) {
            Cli cli = server.connect();
            for (String change : List.of(
                    "tls-auth-clients no tls-key-file server-old.key",
                    "tls-key-file server-locked.key tls-key-file-pass open",
                    "tls-cert-file client.crt tls-key-file client-old.key")) {
                cli.run("CONFIG SET " + change);
                assertTrue(ping(""), change);
            }
            for (String change : List.of(
                    "tls-key-file stranger.key",
                    "tls-cert-file missing.crt",
                    "tls-protocols SSLv3",
                    "tls-ciphers RC4-MD5")) {
                cli.expectError("CONFIG SET " + change, "ERR CONFIG SET failed");
            }
            assertTrue(ping(""));
            cli.run("CONFIG SET tls-cert-file stranger.crt tls-key-file stranger.key");
            assertFalse(ping(""));
        }
    }

    @Test
    void usesOnlyTheChosenCiphers() {
        try (TestServer server = start()) {
            server.connect()
                    .run("CONFIG SET tls-auth-clients no tls-protocols TLSv1.2 tls-ciphers"
                            + " ECDHE-ECDSA-AES256-GCM-SHA384");
            assertTrue(ping("--tls-ciphers ECDHE-ECDSA-AES256-GCM-SHA384"));
            assertFalse(ping("--tls-ciphers ECDHE-ECDSA-AES128-GCM-SHA256"));
        }
    }

    @Test
    void theEndOfTheTlsSessionEndsTheInputThoughTheSocketStaysOpen() throws Exception {
        try (TestServer server = start();
                Socket socket = new Socket()) {
            Cli cli = server.connect();
            cli.run("CONFIG SET tls-auth-clients no");
            socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
            Cli secure = new Cli(trustingContext().getSocketFactory().createSocket(socket, "server", port, false));
            secure.send("BLPOP nothing 0");
            cli.awaitInfo("blocked_clients", 1);
            secure.socket().shutdownOutput();
            cli.awaitInfo("connected_clients", 1);
        }
    }

    private static SSLContext trustingContext() throws IOException {
        SslContext context = SslContextBuilder.forClient()
                .trustManager(directory.resolve("ca.crt").toFile())
                .build();
        return ((JdkSslContext) context).context();
    }

    private TestServer start() {
        return new TestServer(
                "dir " + directory,
                "tls-port " + port,
                "tls-cert-file server.crt",
                "tls-key-file server.key",
                "tls-ca-cert-file ca.crt");
    }

    private boolean ping(String options) {
        return run("redis-cli", "-p " + port + " --tls --cacert ca.crt " + options + " PING")
                .output()
                .strip()
                .equals("PONG");
    }

    private static void openssl(String arguments) {
        Programs.Outcome outcome = run("openssl", arguments);
        assertEquals(0, outcome.status(), outcome.output());
    }

    private static Programs.Outcome run(String program, String arguments) {
        List<String> command = new ArrayList<>(List.of(Programs.require(program)));
        command.addAll(Cli.words(arguments));
        return Programs.run(new ProcessBuilder(command).directory(directory.toFile()), "");
    }
}

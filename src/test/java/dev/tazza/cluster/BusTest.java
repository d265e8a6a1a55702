package dev.tazza.cluster;

import static dev.tazza.testing.Cli.list;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.cluster.topology.Address;
import dev.tazza.cluster.wire.MalformedPacketException;
import dev.tazza.cluster.wire.Message;
import dev.tazza.cluster.wire.NodeFlags;
import dev.tazza.cluster.wire.PacketReader;
import dev.tazza.cluster.wire.PacketWriter;
import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.TestServer;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The sockets of the bus, with the test as the other node. */
class BusTest {
    private static final byte[] PING = PacketWriter.write(
            new Message(
                    Message.Type.PING,
                    new Message.Sender(
                            "f".repeat(40),
                            new Address("", 1, 0, 2),
                            null,
                            0,
                            0,
                            0,
                            new BitSet(),
                            NodeFlags.PRIMARY,
                            false,
                            0),
                    new Message.Heartbeat(List.of(), Message.Extensions.NONE)),
            false);

    private final int busPort = ServerProcess.freePort();

    @Test
    void aMalformedPacketClosesItsLinkAndNothingElse() throws Exception {
        byte[] huge = PING.clone();
        huge[4] = 0x7F;
        byte[] lyingAboutGossip = PING.clone();
        lyingAboutGossip[15] = 9;
        try (TestServer server = new TestServer("cluster-enabled yes", "cluster-port " + busPort);
                Cli sound = new Cli(busPort)) {
            for (byte[] packet : List.of("GET / HTTP/1.1\r\n\r\n".getBytes(ISO_8859_1), huge, lyingAboutGossip)) {
                try (Cli link = new Cli(busPort)) {
                    link.socket().getOutputStream().write(packet);
                    link.expectClosed();
                }
                assertAnswersPing(sound);
            }
            assertTrue(server.connect().call("CLUSTER INFO").text().contains("cluster_known_nodes:1\r\n"));
        }
    }

    @Test
    void answersDuringASlowScriptAndASnapshot() throws Exception {
        try (TestServer server = new TestServer(
                        "cluster-enabled yes",
                        "cluster-port " + busPort,
                        "busy-reply-threshold 1",
                        "rdb-key-save-delay 1000000");
                Cli link = new Cli(busPort)) {
            Cli cli = server.connect();
            cli.run("DEBUG POPULATE 1000", "BGSAVE");
            assertAnswersPing(link);
            assertEquals("1", cli.info("rdb_bgsave_in_progress"));
            server.connect().send("EVAL 'while true do end' 0");
            Await.until("the script to be slow", () -> cli.call("PING").isError());
            assertAnswersPing(link);
            cli.run("SCRIPT KILL");
        }
    }

    @Test
    void overTlsOnlyNodesWithACertificateGetIn(@TempDir Path directory) throws Exception {
        Path key = directory.resolve("node.key");
        Path certificate = directory.resolve("node.crt");
        Programs.output(
                "openssl",
                "req",
                "-x509",
                "-nodes",
                "-newkey",
                "ec",
                "-pkeyopt",
                "ec_paramgen_curve:P-256",
                "-subj",
                "/CN=node",
                "-keyout",
                key,
                "-out",
                certificate);
        BiFunction<Integer, Integer, TestServer> node = (tlsPort, bus) -> new TestServer(
                "cluster-enabled yes",
                "tls-cluster yes",
                "tls-auth-clients no",
                "tls-port " + tlsPort,
                "cluster-port " + bus,
                "tls-cert-file " + certificate,
                "tls-key-file " + key,
                "tls-ca-cert-file " + certificate);
        SSLSocketFactory anonymous = ((JdkSslContext) SslContextBuilder.forClient()
                        .trustManager(certificate.toFile())
                        .build())
                .context()
                .getSocketFactory();
        int firstTlsPort = ServerProcess.freePort();
        int secondTlsPort = ServerProcess.freePort();
        try (TestServer first = node.apply(firstTlsPort, busPort);
                TestServer second = node.apply(secondTlsPort, ServerProcess.freePort());
                Cli secure = new Cli(anonymous.createSocket("127.0.0.1", secondTlsPort));
                Cli stranger = new Cli(anonymous.createSocket("127.0.0.1", busPort))) {
            first.connect().run("CLUSTER ADDSLOTSRANGE 0 16383");
            secure.run("CLUSTER MEET 127.0.0.1 " + firstTlsPort + " " + busPort);
            Await.until(
                    "a redirection", () -> secure.call("GET b").text().equals("MOVED 3300 127.0.0.1:" + firstTlsPort));
            second.connect().expectError("GET b", "MOVED 3300 127.0.0.1:" + first.port());
            assertThrows(IOException.class, () -> assertAnswersPing(stranger));
        }
    }

    @Test
    void aNodeIsReachedByTheNameThatItAnnounces() {
        try (TestServer named = new TestServer(
                        "cluster-enabled yes", "cluster-port " + busPort, "cluster-announce-ip localhost");
                TestServer other = new TestServer("cluster-enabled yes")) {
            Cli cli = other.connect();
            named.connect().run("CLUSTER ADDSLOTSRANGE 0 16383");
            cli.run("CLUSTER MEET 127.0.0.1 " + named.port() + " " + busPort);
            Await.until("a redirection", () -> cli.call("GET b").text().equals("MOVED 3300 localhost:" + named.port()));
            Cli subscriber = named.connect();
            subscriber.run("SUBSCRIBE news");
            cli.run("DEBUG CLUSTERLINK KILL TO ALL");
            Await.until(
                    "new links",
                    () -> cli.call("CLUSTER LINKS").items().size() == 2
                            && !cli.call("CLUSTER NODES").text().contains("disconnected"));
            cli.run("PUBLISH news hello");
            subscriber.expectNext(list("message", "news", "hello"));
        }
    }

    private static void assertAnswersPing(Cli link) throws IOException, MalformedPacketException {
        link.socket().getOutputStream().write(PING);
        DataInputStream in = new DataInputStream(link.input());
        byte[] packet = new byte[PacketReader.PREFIX_BYTES];
        in.readFully(packet);
        packet = Arrays.copyOf(packet, PacketReader.length(packet, 0));
        in.readFully(packet, PacketReader.PREFIX_BYTES, packet.length - PacketReader.PREFIX_BYTES);
        assertEquals(Message.Type.PONG, PacketReader.read(packet, false).type());
    }
}

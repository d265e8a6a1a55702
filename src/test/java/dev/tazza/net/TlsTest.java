package dev.tazza.net;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Await;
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
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
        openssl("req -x509 -nodes -newkey rsa:2048 -subj /CN=middle -keyout middle.key -out middle.crt"
                + " -CA ca.crt -CAkey ca.key");
        openssl("req -x509 -nodes -newkey ed25519 -subj /O=shop/CN=leaf -keyout leaf.key -out leaf.crt"
                + " -addext subjectAltName=URI:spiffe://a,URI:spiffe://b -CA middle.crt -CAkey middle.key");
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

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pkcs8 -topk8 -v2 des3", "pkcs8 -topk8 -v2 aes-192-cbc -v2prf hmacWithSHA512",
                "pkcs8 -topk8 -v2 aes-128-cbc -v2prf hmacWithSHA1", "pkcs8 -topk8 -v1 PBE-SHA1-3DES",
                "pkey -traditional -des3", "pkey -traditional -aes256"
            })
    void opensKeysUnderEachEncryption(String conversion) throws IOException {
        for (String name : List.of("server", "client")) {
            openssl(conversion + " -passout pass:open -in " + name + ".key -out sealed.key");
            assertEquals(
                    name.equals("server") ? "EC" : "RSA",
                    identity(name + ".crt", "sealed.key", "open").key().getAlgorithm());
            assertRefused("has another passphrase", name + ".crt", "sealed.key", "shut");
            assertRefused("no passphrase is set", name + ".crt", "sealed.key", "");
        }
    }

    @Test
    void namesTheEncryptionThatItCannotOpen() {
        openssl("pkcs8 -topk8 -scrypt -passout pass:open -in server.key -out sealed.key");
        assertRefused("encrypted with scrypt", "server.crt", "sealed.key", "open");
    }

    @Test
    void servesAChainInAnyOrderWithRepeatsAndStrays() throws IOException {
        try (TestServer server = start()) {
            Cli cli = server.connect();
            for (String chain :
                    List.of("leaf leaf middle", "leaf ca middle middle", "middle leaf", "leaf stranger middle")) {
                join("chain.crt", chain);
                cli.run("CONFIG SET tls-auth-clients no tls-cert-file chain.crt tls-key-file leaf.key");
                assertTrue(ping(""), chain);
            }
            cli.run("CONFIG SET tls-cert-file leaf.crt");
            assertFalse(ping(""));
            join("authorities.crt", "ca middle");
            cli.run("CONFIG SET tls-ca-cert-file authorities.crt");
            assertTrue(ping(""));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ECDHE+AESGCM:!aNULL", "EECDH+AESGCM:EDH+AESGCM:AES256+EECDH", "HIGH:!aNULL:!MD5:!kRSA:!SHA1",
                        "DEFAULT:!MEDIUM",
                "ALL:-RSA:-AES128:AES128-SHA", "ALL:!AES128:AES128-SHA:!CAMELLIA", "DEFAULT@SECLEVEL=1",
                        "aRSA+CHACHA20,SHA384 DSS",
                "TLSv1.2:!SHA256:!ECDSA:@STRENGTH", "SSLv3:FIPS+DH", "ALL:!TLSv1:!DHE", "ECDH+CBC:unheard-of"
            })
    void aCipherListChoosesWhatItDoesInOpenSsl(String list) throws GeneralSecurityException {
        Set<String> expected = new TreeSet<>(List.of(
                run("openssl", "ciphers '" + list + "'").output().strip().split(":", -1)));
        expected.retainAll(cipherNames(""));
        assertEquals(expected, new TreeSet<>(cipherNames(list)));
    }

    @Test
    void aCipherListSetsTheOrder() throws GeneralSecurityException {
        assertEquals(
                List.of(
                        "TLS_AES_128_GCM_SHA256",
                        "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256",
                        "TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384"),
                Ciphers.select("ECDHE+aRSA+AESGCM:@STRENGTH:+AES256", "TLS_AES_128_GCM_SHA256"));
        assertThrows(GeneralSecurityException.class, () -> Ciphers.select("DEFAULT:@SECLEVEL=4", ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void resumesSessionsOnlyWhileCachingIsOn(String protocol) throws IOException {
        try (TestServer server = start()) {
            Cli cli = server.connect();
            cli.run("CONFIG SET tls-auth-clients no tls-protocols " + protocol);
            assertTrue(resumes());
            cli.run("CONFIG SET tls-session-caching no");
            assertFalse(resumes());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aCertificateSignsInTheEnabledUserThatItNames(int ioThreads) throws IOException {
        join("chain.crt", "leaf middle");
        String whoami = "-p " + port + " --tls --cacert ca.crt --cert chain.crt --key leaf.key ACL WHOAMI";
        try (TestServer server = start("io-threads " + ioThreads)) {
            Cli cli = server.connect();
            cli.run("ACL SETUSER leaf on +@all");
            cli.run("ACL SETUSER spiffe://b on +@all");
            cli.run("CONFIG SET requirepass secret");
            assertTrue(run("redis-cli", whoami).output().startsWith("NOAUTH"));
            cli.run("CONFIG SET tls-auth-clients-user CN");
            assertEquals("leaf", run("redis-cli", whoami).output().strip());
            cli.run("ACL SETUSER leaf off");
            assertTrue(run("redis-cli", whoami).output().startsWith("NOAUTH"));
            cli.awaitInfo("acl_access_denied_tls_cert", 1);
            cli.run("CONFIG SET tls-auth-clients-user URI");
            assertEquals("spiffe://b", run("redis-cli", whoami).output().strip());
        }
    }

    @Test
    void readsTheFilesAgainByItself() throws IOException {
        join("chain.crt", "leaf");
        try (TestServer server = start("tls-auto-reload-interval 1")) {
            server.connect().run("CONFIG SET tls-auth-clients no tls-cert-file chain.crt tls-key-file leaf.key");
            assertFalse(ping(""));
            join("chain.crt", "leaf middle");
            Await.until("the new chain is served", () -> ping(""));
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

    private boolean resumes() throws IOException {
        Files.deleteIfExists(directory.resolve("session.pem"));
        assertTrue(quit("-sess_out session.pem").contains("New, TLS"));
        return quit("-sess_in session.pem").contains("Reused, TLS");
    }

    private String quit(String options) {
        return run("openssl", "s_client -ign_eof -connect 127.0.0.1:" + port + " " + options, "QUIT\r\n")
                .output();
    }

    private static List<String> cipherNames(String list) throws GeneralSecurityException {
        return Ciphers.select(list, "").stream().map(Ciphers::openSslName).toList();
    }

    private static TlsIdentity identity(String chain, String key, String passphrase) throws IOException {
        return TlsIdentity.read(directory.resolve(chain), directory.resolve(key), passphrase, List.of());
    }

    private static void assertRefused(String cause, String chain, String key, String passphrase) {
        String message = assertThrows(IOException.class, () -> identity(chain, key, passphrase))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    private static void join(String file, String names) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String name : Cli.words(names)) {
            text.append(Files.readString(directory.resolve(name + ".crt")));
        }
        Files.writeString(directory.resolve(file), text);
    }

    private TestServer start() {
        return start("io-threads 1");
    }

    private TestServer start(String directive) {
        return new TestServer(
                directive,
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
        return run(program, arguments, "");
    }

    private static Programs.Outcome run(String program, String arguments, String input) {
        List<String> command = new ArrayList<>(List.of(Programs.require(program)));
        command.addAll(Cli.words(arguments));
        return Programs.run(new ProcessBuilder(command).directory(directory.toFile()), input);
    }
}

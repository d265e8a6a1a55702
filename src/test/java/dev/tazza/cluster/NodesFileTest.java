package dev.tazza.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NodesFileTest {
    private static final String ME = "a".repeat(40);
    private static final String OTHER = "b".repeat(40);
    private static final String VARIABLES = "vars currentEpoch 7 lastVoteEpoch 6\n";
    private static final String MY_LINE = ME + " :0@0,,tls-port=0,shard-id=" + ME + " myself,master - 0 0 7 connected ";

    @TempDir
    Path directory;

    @Test
    void aNodeComesBackAsItWasAndNoSecondServerGetsItsFile() {
        String id;
        try (TestServer server = start()) {
            Cli cli = server.connect();
            cli.run("CLUSTER ADDSLOTSRANGE 0 16383", "CLUSTER BUMPEPOCH");
            id = cli.call("CLUSTER MYID").text();
            assertRefused("is already used by a different node");
        }
        try (TestServer server = start()) {
            Cli cli = server.connect();
            cli.expect("CLUSTER MYID", id);
            cli.expect("CLUSTER BUMPEPOCH", "STILL 1");
            cli.run("SET a 1");
        }
    }

    @Test
    void readsAFileThatAnEditorHasSaved() throws IOException {
        write("\ufeff" + MY_LINE.toUpperCase(Locale.ROOT) + "0-16383\r\n\r\n" + VARIABLES.replace("\n", "\r\n"));
        try (TestServer server = start()) {
            server.connect().expect("CLUSTER MYID", ME);
            server.connect().expect("CLUSTER MYSHARDID", ME);
        }
    }

    @Test
    void aDamagedFileStopsTheStartAndIsLeftAsItIs() throws IOException {
        Map<String, String> causes = Map.of(
                MY_LINE + "0-16", "cut short",
                MY_LINE + "0-16384\n" + VARIABLES, "line 1: the slot is not a number",
                MY_LINE + "\n" + MY_LINE + "\n" + VARIABLES, "2 nodes have the flag myself");
        for (Map.Entry<String, String> damaged : causes.entrySet()) {
            Path file = write(damaged.getKey());
            assertRefused(damaged.getValue());
            assertEquals(damaged.getKey(), Files.readString(file));
        }
    }

    @Test
    void aNodeThatCannotSaveSaysSoAndRefusesKeysUntilItCan() throws IOException {
        try (TestServer server = start()) {
            Cli cli = server.connect();
            Path obstacle = Files.createDirectory(directory.resolve("nodes.conf.tmp"));
            cli.expectError("CLUSTER ADDSLOTSRANGE 0 16383", "ERR error saving the cluster node config");
            cli.expectError("SET a 1", "CLUSTERDOWN");
            cli.expectError("CLUSTER DELSLOTS 1", "ERR error saving the cluster node config");
            Files.delete(obstacle);
            cli.await("SET a 1", "OK");
            assertTrue(Files.readString(directory.resolve("nodes.conf")).contains(" 0-16383\n"));
        }
    }

    @Test
    void loadedKeysClaimFreeSlotsAndLeaveThoseOfOthers() throws IOException {
        try (TestServer standalone = new TestServer("dir " + directory)) {
            standalone.connect().run("MSET a 1 b 2", "SAVE");
        }
        write(MY_LINE + "\n" + OTHER + " :0@0 master,noaddr - 0 0 1 disconnected 3300\n" + VARIABLES);
        try (TestServer server = start()) {
            Cli cli = server.connect();
            cli.expect("KEYS *", List.of("a"));
            assertTrue(cli.call("CLUSTER NODES").text().contains("connected 15495\n"));
        }
    }

    @Test
    void refusesDataAndSettingsThatAClusterCannotHave() {
        assertTrue(assertThrows(
                        IllegalStateException.class,
                        () -> new TestServer("cluster-enabled yes", "replicaof 127.0.0.1 1"))
                .getMessage()
                .contains("replicaof directive not allowed in cluster mode"));
        try (TestServer standalone = new TestServer("dir " + directory)) {
            standalone.connect().run("SELECT 1", "SET a 1", "SAVE");
        }
        assertRefused("database");
    }

    private Path write(String text) throws IOException {
        return Files.writeString(directory.resolve("nodes.conf"), text);
    }

    private void assertRefused(String cause) {
        String message = assertThrows(IllegalStateException.class, this::start).getMessage();
        assertTrue(message.contains(cause), message);
    }

    private TestServer start() {
        return new TestServer("cluster-enabled yes", "dir " + directory);
    }
}

package dev.tazza.replication;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.persistence.Datasets;
import dev.tazza.persistence.Servers;
import dev.tazza.replication.backlog.ReplicationStream;
import dev.tazza.testing.Cli;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A full sync of one key that is far larger than the replicas' output limit, to a replica that is not reading. */
class SlowReplicaTest {
    private static final int ELEMENTS = 1000;
    private static final String ELEMENT = "x".repeat(32 << 10);

    @TempDir
    Path directory;

    @Test
    void changesToAListDoNotWaitForItToBeWritten() throws IOException {
        syncWhile(i -> "RPUSH big " + i, cli -> {
            cli.run("RPUSH big last", "LPUSH big first", "LSET big 900 changed", "RPOP big 20");
            assertTrue(cli.info("slave0").contains("wait_bgsave"));
            assertEquals("1", cli.info("rdb_bgsave_in_progress"));
        });
    }

    @Test
    void aChangeToAnotherTypeDoesNotWaitForTheReplica() throws IOException {
        syncWhile(i -> "HSET big " + i, cli -> cli.run("HSET big 900 changed", "HDEL big 999"));
    }

    private void syncWhile(IntFunction<String> adder, Consumer<Cli> changes) throws IOException {
        String digest;
        String payload;
        try (TestServer server = Servers.in(
                directory, Links.NO_DELAY, "rdbcompression no", "client-output-buffer-limit replica 2mb 0 0")) {
            Cli cli = server.connect();
            for (int i = 0; i < ELEMENTS; i++) {
                assertFalse(cli.call(adder.apply(i), ELEMENT).isError());
            }
            digest = cli.call("DEBUG DIGEST").text();
            Cli replica = server.connect();
            replica.run("REPLCONF capa eof");
            replica.send("SYNC");
            String mark = replica.readLine().substring(ReplicationStream.EOF_MARK_PREFIX.length());
            changes.accept(cli);
            payload = readUpTo(mark, replica);
            assertEquals(Set.of(), Datasets.names(directory));
        }
        Files.writeString(directory.resolve("dump.rdb"), payload, ISO_8859_1);
        try (TestServer loaded = Servers.in(directory)) {
            loaded.connect().expect("DEBUG DIGEST", digest);
        }
    }

    private static String readUpTo(String mark, Cli replica) throws IOException {
        StringBuilder payload = new StringBuilder();
        byte[] piece = new byte[1 << 20];
        while (payload.indexOf(mark, payload.length() - mark.length()) < 0) {
            int count = replica.input().read(piece);
            assertTrue(count > 0, "the replica has been dropped");
            payload.append(new String(piece, 0, count, ISO_8859_1));
        }
        return payload.substring(0, payload.length() - mark.length());
    }
}

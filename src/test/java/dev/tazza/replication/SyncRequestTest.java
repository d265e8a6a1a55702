package dev.tazza.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.persistence.Servers;
import dev.tazza.replication.backlog.ReplicationStream;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SyncRequestTest {
    @Test
    void aReplicaThatMissedFlushAllCannotContinueFromItsDumpFile(@TempDir Path directory) {
        String request;
        try (TestServer server = Servers.in(directory, "save 3600 1")) {
            Cli cli = server.connect();
            Cli replica = server.connect();
            replica.send("SYNC");
            Links.readSnapshot(replica);
            cli.run("SET k v");
            request = "PSYNC " + cli.info("master_replid") + " " + (Long.parseLong(cli.info("master_repl_offset")) + 1);
            cli.run("FLUSHALL", "CONFIG SET save ''");
        }
        assertTrue(Files.exists(directory.resolve("dump.rdb")));
        try (TestServer server = Servers.in(directory)) {
            Cli replica = server.connect();
            replica.send(request);
            String verdict = replica.readLine();
            assertTrue(verdict.startsWith("+FULLRESYNC"), verdict);
        }
    }

    @ServerTest
    void anEmptyFilterGivesAnEmptySnapshotAndThenTheStream(TestServer server, Cli cli) throws IOException {
        cli.run("SET before 1");
        cli.expect("FUNCTION LOAD \"#!lua name=shelf\\nredis.register_function('f', function() end)\"", "shelf");
        cli.run("CONFIG SET rdbcompression no");
        Cli replica = server.connect();
        replica.run("REPLCONF capa eof", "REPLCONF rdb-filter-only ''");
        replica.send("SYNC");
        String mark = replica.readLine().substring(ReplicationStream.EOF_MARK_PREFIX.length());
        StringBuilder snapshot = new StringBuilder();
        while (snapshot.indexOf(mark) < 0) {
            int next = replica.input().read();
            assertTrue(next >= 0, "the connection has ended");
            snapshot.append((char) next);
        }
        assertEquals(0, snapshot.indexOf("REDIS0010"));
        assertEquals(-1, snapshot.indexOf("before"));
        assertEquals(-1, snapshot.indexOf("shelf"));

        replica.send("REPLCONF ACK 0");
        cli.run("SET after 2");
        replica.expectNext(Cli.words("SELECT 0"));
        replica.expectNext(Cli.words("SET after 2"));
    }
}

package dev.tazza.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.persistence.Servers;
import dev.tazza.testing.Cli;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A replica that cannot apply a command of its primary's says so, and is not counted as having it. */
class DivergenceTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    NOVELTY k       | "NOVELTY" command is not known here
                    SET k v NOVELTY | "set" command has arguments that are not understood here
                    RESTORE n 0 bad | "restore" command has arguments that are not understood here
                    LPUSH k v       | "lpush" command failed here
                    """)
    void stopsAcknowledgingUntilAFullSync(String command, String reason) {
        try (TestServer primaryServer = new TestServer(Links.NO_DELAY);
                TestServer replicaServer = new TestServer()) {
            Cli primary = primaryServer.connect();
            Cli replica = replicaServer.connect();
            Links.follow(replica, primaryServer.port());
            primary.run("SET k before");
            primary.expect("WAIT 1 0", 1);
            assertEquals("0", replica.info("replica_diverged"));

            primary.run("DEBUG REPLICATE " + command, "SET k after");
            primary.send("WAIT 1 1000");
            Cli other = primaryServer.connect();
            other.awaitInfo("blocked_clients", 1);
            other.run("SET k later");
            replica.await("GET k", "later");
            other.run("PING");
            primaryServer.advanceMillis(1001);
            primary.expectNext(0);
            assertEquals("the primary's " + reason, replica.info("replica_diverged_reason"));
            assertEquals("0", replica.info("slave_priority"));
            replica.expectError("PSYNC ? -1", "NOMASTERLINK Can't SYNC while diverged");

            replica.run("CLIENT KILL TYPE master");
            replica.awaitInfo("replica_diverged", 0);
            primary.expect("WAIT 1 0", 1);
            assertEquals("2", primary.info("sync_full"));
            assertEquals("100", replica.info("slave_priority"));
        }
    }

    @Test
    void aRestartDoesNotHideIt() {
        try (TestServer primaryServer = new TestServer(Links.NO_DELAY)) {
            Cli primary = primaryServer.connect();
            String replicaOf = "replicaof 127.0.0.1 " + primaryServer.port();
            try (TestServer replicaServer = Servers.in(directory, replicaOf)) {
                Cli replica = replicaServer.connect();
                replica.awaitInfo("master_link_status", "up");
                primary.run("DEBUG REPLICATE MULTI", "DEBUG REPLICATE NOVELTY", "DEBUG REPLICATE EXEC");
                replica.awaitInfo("replica_diverged", 1);
                replica.run("SAVE");
            }
            try (TestServer replicaServer = Servers.in(directory, replicaOf)) {
                Links.assertSameData(primary, replicaServer.connect());
                assertEquals("0", primary.info("sync_partial_ok"));
            }
        }
    }

    @Test
    void aWritableReplicaMayHoldKeysThatACommandDoesNotFit() {
        try (TestServer primaryServer = new TestServer(Links.NO_DELAY);
                TestServer replicaServer = new TestServer("replica-read-only no")) {
            Cli primary = primaryServer.connect();
            Cli replica = replicaServer.connect();
            Links.follow(replica, primaryServer.port());
            replica.run("SET k local");
            primary.run("INCR k");
            primary.expect("WAIT 1 0", 1);
            primary.run("DEBUG REPLICATE NOVELTY");
            replica.awaitInfo("replica_diverged", 1);
        }
    }
}

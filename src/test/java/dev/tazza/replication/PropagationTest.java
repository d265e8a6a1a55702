package dev.tazza.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.persistence.Datasets;
import dev.tazza.testing.Cli;
import dev.tazza.testing.TestServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Effects that are easy to lose on the way to a replica or the AOF. */
class PropagationTest {
    private final TestServer primaryServer = new TestServer(Links.NO_DELAY, "appendonly yes");
    private final TestServer replicaServer = new TestServer(Links.NO_DELAY);
    private final Cli primary = primaryServer.connect();
    private final Cli replica = replicaServer.connect();

    @BeforeEach
    void link() {
        Links.follow(replica, primaryServer.port());
    }

    @AfterEach
    void stop() {
        replicaServer.close();
        primaryServer.close();
    }

    @Test
    void aReadThatFindsNothingStillCreatesItsConsumer() {
        primary.run(
                "XGROUP CREATE s g $ MKSTREAM",
                "XREADGROUP GROUP g new STREAMS s >",
                "XREADGROUP GROUP g history STREAMS s 0",
                "XREADGROUP GROUP g careless NOACK STREAMS s >",
                "XCLAIM s g claimer 0 1-1",
                "XAUTOCLAIM s g sweeper 0 0");
        assertReplicaAndAofAgree();
        assertEquals(5, replica.call("XINFO CONSUMERS s g").items().size());
    }

    @Test
    void incrementsKeepAFieldsExpiry() {
        primary.run("HSET h a 1 b 1", "HEXPIRE h 1000 FIELDS 2 a b", "HINCRBYFLOAT h a 0.5", "HINCRBY h b 1");
        assertReplicaAndAofAgree();
    }

    @Test
    void restoreRefusesATimeToLiveThatOverflows() {
        primary.run("SET k v");
        String payload = primary.call("DUMP k").text();
        assertEquals("OK", primary.call("RESTORE soon 100000", payload).text());
        assertEquals(
                "ERR invalid expire time in 'restore' command",
                primary.call("RESTORE k " + Long.MAX_VALUE, payload, "REPLACE").text());
        assertEquals(
                "OK", primary.call("RESTORE k 1", payload, "REPLACE", "ABSTTL").text());
        assertReplicaAndAofAgree();
    }

    @Test
    void transactionsAreReplayedWhateverTheDefaultUserMayDo() {
        for (Cli cli : new Cli[] {primary, replica}) {
            cli.run("ACL SETUSER admin on nopass ~* +@all", "AUTH admin any", "ACL SETUSER default off -@all");
        }
        primary.run("MULTI", "SET a 1", "SET b 2", "EXEC");
        assertReplicaAndAofAgree();
    }

    @Test
    void aReplicaOfAReplicaStartsInTheSelectedDatabase() {
        primary.run("SELECT 2", "SET before 1");
        Links.awaitLevel(primary, replica);
        try (TestServer last = new TestServer()) {
            Cli chained = last.connect();
            Links.follow(chained, replicaServer.port());
            primary.run("SET after 2");
            Links.assertSameData(primary, chained);
        }
    }

    private void assertReplicaAndAofAgree() {
        Links.awaitLevel(primary, replica);
        var expected = Datasets.contents(primary);
        Datasets.assertContents(expected, replica);
        primary.run("DEBUG LOADAOF");
        Datasets.assertContents(expected, primary);
    }
}

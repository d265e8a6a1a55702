package dev.tazza.engine;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;

/** A blocked command that runs again is judged as a new one would be. */
class WokenCommandTest {
    @ServerTest
    void itWaitsOutAPauseAndKeepsItsPlace(Cli first, Cli second, Cli cli) {
        block(first, "BLPOP l 0", cli, 1);
        block(second, "BLPOP l 0", cli, 2);
        cli.run("MULTI", "RPUSH l x", "CLIENT PAUSE 20000 WRITE", "EXEC");
        cli.expect("LLEN l", 1);
        cli.awaitInfo("blocked_clients", 2);
        cli.run("CLIENT UNPAUSE");
        first.expectNext(list("l", "x"));
        cli.run("RPUSH l y");
        second.expectNext(list("l", "y"));
    }

    @ServerTest
    void aReaderThatAPauseHeldBackMissesNoEntry(TestServer server, Cli reader, Cli cli) {
        block(reader, "XREAD BLOCK 0 STREAMS s $", cli, 1);
        cli.run("MULTI", "XADD s 1 f v", "CLIENT PAUSE 100 ALL", "EXEC");
        server.advanceMillis(101);
        reader.expectNext(list(list("s", list(list("1-0", list("f", "v"))))));
    }

    @ServerTest
    void itsTimeoutRunsThroughAPause(TestServer server, Cli waiter, Cli cli) {
        block(waiter, "BLPOP l 1", cli, 1);
        cli.run("MULTI", "RPUSH l x", "CLIENT PAUSE 20000 WRITE", "EXEC");
        server.advanceMillis(1001);
        waiter.expectNext(null);
        cli.run("CLIENT UNPAUSE");
        waiter.expect("LLEN l", 1);
    }

    @ServerTest
    void itIsRefusedWhenMemoryOrReplicasAreLacking(Cli waiter, Cli cli) {
        block(waiter, "BLMOVE l m LEFT LEFT 0", cli, 1);
        cli.run("MULTI", "RPUSH l x", "CONFIG SET maxmemory 1", "EXEC");
        assertTrue(waiter.read().text().startsWith("OOM"));

        cli.run("CONFIG SET maxmemory 0");
        block(waiter, "BLPOP other 0", cli, 1);
        cli.run("MULTI", "RPUSH other x", "CONFIG SET min-replicas-to-write 1", "EXEC");
        assertTrue(waiter.read().text().startsWith("NOREPLICAS"));
        waiter.expect("EXISTS l other", 2);
    }

    @ServerTest
    void aSkippedReplyStaysSkippedHoweverTheWaitEnds(TestServer server, Cli waiter, Cli cli) {
        long id = waiter.call("CLIENT ID").integer();
        Runnable[] endings = {
            () -> server.advanceMillis(1001),
            () -> cli.run("RPUSH l x"),
            () -> cli.run("CLIENT UNBLOCK " + id + " ERROR")
        };
        for (Runnable ending : endings) {
            waiter.sendRaw(Cli.encodeLines("CLIENT REPLY SKIP", "BLPOP l 1", "PING"));
            cli.awaitInfo("blocked_clients", 1);
            ending.run();
            waiter.expectNext("PONG");
        }
    }

    private static void block(Cli waiter, String line, Cli observer, int blocked) {
        waiter.send(line);
        observer.awaitInfo("blocked_clients", blocked);
    }
}

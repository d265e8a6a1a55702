package dev.tazza.command.list;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;

class BlockingListTest {
    @ServerTest
    void anExpiredKeyNeitherWakesAWaiterNorIsDeletedOnItsAccount(TestServer server, Cli waiter, Cli cli) {
        cli.run("DEBUG SET-ACTIVE-EXPIRE 0", "SELECT 1", "RPUSH k stale", "PEXPIRE k 10");
        server.advanceMillis(11);
        waiter.send("BLPOP k 0");
        cli.awaitInfo("blocked_clients", 1);
        cli.run("SWAPDB 0 1", "SELECT 0");
        cli.expect("DBSIZE", 1);
        cli.run("RPUSH k fresh");
        waiter.expectNext(List.of("k", "fresh"));
    }

    @ServerTest
    void servesWaitersInTheOrderOfArrival(TestServer server, Cli cli) {
        Cli first = block(server, cli, "BRPOP other l 0");
        Cli second = block(server, cli, "BLMPOP 0 1 l LEFT COUNT 2");
        Cli third = block(server, cli, "BLPOP l l 0");
        cli.expect("RPUSH l a b c", 3);
        first.expectNext(list("l", "c"));
        second.expectNext(list("l", list("a", "b")));
        cli.expect("RPUSH l d e", 2);
        third.expectNext(list("l", "d"));
        cli.expect("LRANGE l 0 -1", list("e"));
    }

    @ServerTest
    void timesOutByTheClock(TestServer server, Cli cli) {
        Cli sooner = block(server, cli, "BLMOVE l m LEFT LEFT 0.05");
        Cli later = block(server, cli, "BLPOP l 2");
        server.advanceMillis(51);
        sooner.expectNext(null);
        server.advanceMillis(1948);
        cli.run("PING", "RPUSH l a");
        later.expectNext(list("l", "a"));
        server.advanceMillis(10);
        later.expect("PING", "PONG");
    }

    @ServerTest
    void aWaiterThatLosesTheRaceKeepsItsDeadline(TestServer server, Cli cli) {
        Cli waiter = block(server, cli, "BLPOP l 1");
        server.advanceMillis(900);
        cli.run("MULTI", "RPUSH l a", "LPOP l", "EXEC");
        server.advanceMillis(101);
        waiter.expectNext(null);
    }

    @ServerTest
    void refusesBadTimeouts(Cli cli) {
        cli.expectError("BLPOP l -1", "ERR timeout is negative");
        cli.expectError("BLPOP l soon", "ERR timeout is not a float or out of range");
        cli.expectError("BRPOPLPUSH l m 1e300", "ERR timeout is out of range");
    }

    @ServerTest
    void aClientThatLeavesTakesNothing(TestServer server, Cli cli) {
        block(server, cli, "BLPOP l 0").close();
        cli.awaitInfo("blocked_clients", 0);
        cli.run("RPUSH l a");
        cli.expect("LLEN l", 1);
    }

    @ServerTest
    void pipelinedCommandsWaitTheirTurn(Cli cli, Cli waiter) {
        waiter.sendRaw("BLPOP l 0\r\nSET after 1\r\nBLPOP l 0\r\nPING\r\n");
        cli.awaitInfo("blocked_clients", 1);
        cli.expect("EXISTS after", 0);
        cli.run("RPUSH l a");
        waiter.expectNext(list("l", "a"));
        waiter.expectNext("OK");
        cli.run("RPUSH l b");
        waiter.expectNext(list("l", "b"));
        waiter.expectNext("PONG");
    }

    @ServerTest
    void aTransactionNeitherBlocksNorIsInterrupted(TestServer server, Cli cli) {
        Cli waiter = block(server, cli, "BLPOP l 0");
        cli.run("MULTI", "BLPOP l 0", "BLMOVE l m LEFT LEFT 0", "LPUSH l a", "LPUSH l b", "LLEN l");
        cli.expect("EXEC", list(null, null, 1, 2, 2));
        waiter.expectNext(list("l", "b"));
    }

    @ServerTest
    void wakesHoweverTheListArrives(TestServer server, Cli cli) {
        for (String arrival : List.of(
                "RPUSH other a;RENAME other l",
                "RPUSH other a;SORT other ALPHA STORE l;DEL other",
                "SELECT 1;RPUSH l a;MOVE l 0",
                "RPUSH l a;SWAPDB 0 1",
                "SELECT 0;SET l text;FLUSHALL;RPUSH l a")) {
            Cli waiter = block(server, cli, "BLPOP l 0");
            cli.run(arrival.split(";", -1));
            waiter.expectNext(list("l", "a"));
        }
    }

    @ServerTest
    void aMoveWakesThoseWhoWaitForItsDestination(TestServer server, Cli cli) {
        Cli last = block(server, cli, "BLPOP c 0");
        Cli middle = block(server, cli, "BRPOPLPUSH b c 0");
        Cli first = block(server, cli, "BLMOVE a b LEFT RIGHT 0");
        cli.run("RPUSH a x");
        first.expectNext("x");
        middle.expectNext("x");
        last.expectNext(list("c", "x"));
        cli.expect("DBSIZE", 0);
    }

    @ServerTest
    void aMoveToAnotherTypeFailsAndLeavesTheElementForTheNext(TestServer server, Cli cli) {
        Cli mover = block(server, cli, "BRPOPLPUSH l text 0");
        Cli next = block(server, cli, "BLPOP l 0");
        cli.run("SET text t", "RPUSH l a");
        assertTrue(mover.read().text().startsWith("WRONGTYPE"));
        next.expectNext(list("l", "a"));
    }

    @ServerTest
    void waitersAreServedBeforeTheNextCommandOfAPipeline(TestServer server, Cli cli) {
        Cli waiter = block(server, cli, "BLPOP l 0");
        cli.sendRaw("RPUSH l a\r\nLLEN l\r\n");
        cli.expectNext(1);
        cli.expectNext(0);
        waiter.expectNext(list("l", "a"));
    }

    @ServerTest
    void aListThatHasExpiredWakesNoOne(TestServer server, Cli cli) {
        Cli waiter = block(server, cli, "BLPOP l 0");
        cli.run("SELECT 1", "RPUSH l stale", "PEXPIRE l 10");
        server.advanceMillis(11);
        cli.run("SWAPDB 0 1", "SELECT 0", "RPUSH l fresh");
        waiter.expectNext(list("l", "fresh"));
    }

    /** A new client, once {@code line} has blocked it. */
    private static Cli block(TestServer server, Cli observer, String line) {
        int blocked = Integer.parseInt(observer.info("blocked_clients"));
        Cli waiter = server.connect();
        waiter.send(line);
        observer.awaitInfo("blocked_clients", blocked + 1);
        return waiter;
    }
}

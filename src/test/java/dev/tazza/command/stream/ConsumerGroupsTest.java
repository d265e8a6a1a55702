package dev.tazza.command.stream;

import static dev.tazza.command.stream.StreamCommandsTest.entry;
import static dev.tazza.command.stream.StreamCommandsTest.fill;
import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;

class ConsumerGroupsTest {
    @ServerTest
    void sharesEntriesOutUntilTheyAreAcknowledged(TestServer server, Cli cli) {
        fill(cli, 3);
        cli.expect("XGROUP CREATE s g 0", "OK");
        cli.expectError("XGROUP CREATE s g 0", "BUSYGROUP");
        cli.expect("XREADGROUP GROUP g ann COUNT 2 STREAMS s >", list(list("s", list(entry(1), entry(2)))));
        cli.expect("XREADGROUP GROUP g bob STREAMS s >", list(list("s", list(entry(3)))));
        cli.expect("XREADGROUP GROUP g bob STREAMS s >", null);
        cli.expect("XPENDING s g", list(3, "1-0", "3-0", list(list("ann", "2"), list("bob", "1"))));
        cli.expectError("XACK s g 1 x", "ERR Invalid stream ID");
        cli.expect("XACK s g 1 1 9", 1);
        server.advanceMillis(40);
        cli.expect("XPENDING s g IDLE 40 - + 9 bob", list(list("3-0", "bob", 40, 1)));
        cli.expect("XPENDING s g IDLE 41 - + 9", list());
        cli.expect("XGROUP DELCONSUMER s g ann", 1);
        cli.expect("XPENDING s g", list(1, "3-0", "3-0", list(list("bob", "1"))));
    }

    @ServerTest
    void givesAConsumerItsHistoryWithHolesForDeletedEntries(Cli cli) {
        deliver(cli, 2);
        cli.run("XDEL s 1");
        cli.expect("XREADGROUP GROUP g ann STREAMS s 0", list(list("s", list(list("1-0", null), entry(2)))));
        cli.expect("XPENDING s g - + 9", list(list("1-0", "ann", 0, 1), list("2-0", "ann", 0, 2)));
    }

    @ServerTest
    void readsNothingIfAnyStreamLacksTheGroup(Cli cli) {
        fill(cli, 1);
        cli.run("XGROUP CREATE s g 0");
        cli.expectError("XREADGROUP GROUP g ann STREAMS s other > >", "NOGROUP No such key 'other'");
        cli.expect("XINFO CONSUMERS s g", list());
    }

    @ServerTest
    void claimsOnlyWhatHasWaitedLongEnough(TestServer server, Cli cli) {
        deliver(cli, 3);
        cli.expect("XCLAIM s g bob 10 1", list());
        server.advanceMillis(10);
        cli.run("XDEL s 3");
        cli.expect("XCLAIM s g bob 10 1 3", list(entry(1)));
        cli.expect("XCLAIM s g bob 0 2 JUSTID IDLE 7 RETRYCOUNT 5", list("2-0"));
        cli.expect("XPENDING s g - + 9", list(list("1-0", "bob", 0, 2), list("2-0", "bob", 7, 5)));
        cli.expectError("XCLAIM s g eve 0 1 SOON", "ERR Unrecognized XCLAIM option 'SOON'");
        cli.expect("XGROUP CREATECONSUMER s g eve", 1);
    }

    @ServerTest
    void sweepsPendingEntriesWithACursor(Cli cli) {
        deliver(cli, 13);
        cli.run("XDEL s 2");
        cli.expect("XAUTOCLAIM s g bob 0 - COUNT 3", list("4-0", list(entry(1), entry(3)), list("2-0")));
        cli.expect("XAUTOCLAIM s g bob 5 - COUNT 1", list("12-0", list(), list()));
        cli.expect("XAUTOCLAIM s g bob 0 (12 JUSTID", list("0-0", list("13-0"), list()));
    }

    @ServerTest
    void knowsTheLagUnlessADeletionLiesAhead(Cli cli) {
        fill(cli, 5);
        cli.run("XGROUP CREATE s g 0", "XREADGROUP GROUP g ann COUNT 1 STREAMS s >");
        assertEquals(4L, lag(cli));
        cli.run("XDEL s 3");
        assertNull(lag(cli));
        cli.run("XREADGROUP GROUP g ann STREAMS s >", "XADD s 6 n 6");
        assertEquals(1L, lag(cli));
    }

    @ServerTest
    void tellsAttemptsFromSuccesses(TestServer server, Cli cli) {
        deliver(cli, 1);
        server.advanceMillis(30);
        cli.run("XREADGROUP GROUP g ann STREAMS s >");
        server.advanceMillis(5);
        cli.expect("XINFO CONSUMERS s g", list(list("name", "ann", "pending", 1, "idle", 5, "inactive", 35)));
    }

    @ServerTest
    void aCopyHasGroupsOfItsOwn(Cli cli) {
        deliver(cli, 3);
        Object described = cli.call("XINFO STREAM s FULL").plain();
        cli.run("COPY s t", "XACK s g 1", "XDEL s 2");
        cli.expect("XINFO STREAM t FULL", described);
    }

    static void deliver(Cli cli, int entries) {
        fill(cli, entries);
        cli.run("XGROUP CREATE s g 0", "XREADGROUP GROUP g ann STREAMS s >");
    }

    private static Object lag(Cli cli) {
        return cli.call("XINFO GROUPS s").item(0).fields().get("lag").plain();
    }
}

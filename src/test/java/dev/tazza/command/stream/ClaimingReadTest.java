package dev.tazza.command.stream;

import static dev.tazza.command.stream.StreamCommandsTest.fill;
import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;

/** XREADGROUP CLAIM, XNACK, and the figures of a group that is behind. */
class ClaimingReadTest {
    @ServerTest
    void takesNackedThenIdleThenNewEntries(TestServer server, Cli cli) {
        fill(cli, 6);
        cli.run("XGROUP CREATE s g 0", "XREADGROUP GROUP g ann COUNT 4 STREAMS s >");
        server.advanceMillis(50);
        cli.run("XNACK s g FAIL IDS 1 4", "XNACK s g SILENT IDS 1 3", "XDEL s 1", "DEBUG RELOAD");
        cli.expect("XPENDING s g 3 3 1", list(list("3-0", "", -1, 0)));
        assertEquals(
                List.of("4-0 1", "3-0 0", "2-0 1", "5-0 0"),
                deliveries(cli.call("XREADGROUP GROUP g bob COUNT 4 CLAIM 50 STREAMS s >")));
        assertEquals(List.of("6-0 0"), deliveries(cli.call("XREADGROUP GROUP g bob CLAIM 1 STREAMS s >")));
    }

    @ServerTest
    void aWaitingConsumerWakesForAnIdleOrANackedEntry(TestServer server, Cli cli, Cli waiter) {
        fill(cli, 1);
        cli.run("XGROUP CREATE s g 0", "XREADGROUP GROUP g ann STREAMS s >");
        waiter.send("XREADGROUP GROUP g bob BLOCK 0 CLAIM 500 STREAMS s >");
        cli.awaitInfo("blocked_clients", 1);
        server.advanceMillis(500);
        assertEquals(List.of("1-0 1"), deliveries(waiter.read()));
        waiter.send("XREADGROUP GROUP g bob BLOCK 0 CLAIM 9223372036854775807 STREAMS s >");
        cli.awaitInfo("blocked_clients", 1);
        cli.run("XNACK s g FATAL IDS 1 1");
        assertEquals(List.of("1-0 " + Long.MAX_VALUE), deliveries(waiter.read()));
        cli.expect("XPENDING s g - + 1", list(list("1-0", "bob", 0, Long.MAX_VALUE)));
    }

    @ServerTest
    void lagEndsAtZeroAfterEntriesWereDeletedOrTrimmedAhead(Cli cli) {
        for (String loss : List.of("XDEL s 2", "XTRIM s MAXLEN 1")) {
            cli.run("DEL s");
            fill(cli, 3);
            cli.run("XGROUP CREATE s g 0", "XREADGROUP GROUP g ann COUNT 1 STREAMS s >", loss);
            cli.run("XREADGROUP GROUP g ann STREAMS s >");
            assertEquals(
                    0, cli.call("XINFO GROUPS s").item(0).fields().get("lag").integer(), loss);
        }
    }

    @ServerTest
    void plusReadsTheLastEntryThatIsLeft(Cli cli) {
        cli.run("XADD s 1 f v", "XADD s 2 f v", "XDEL s 2");
        cli.expect("XREAD STREAMS s +", list(list("s", list(list("1-0", list("f", "v"))))));
    }

    private static List<String> deliveries(Reply reply) {
        return reply.item(0).item(1).items().stream()
                .map(entry -> entry.item(0).text() + " " + entry.item(3).integer())
                .toList();
    }
}

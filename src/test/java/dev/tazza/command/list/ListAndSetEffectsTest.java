package dev.tazza.command.list;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.util.List;

/** What others learn of a change to a list or a set: the log, and so a replica, and subscribers. */
class ListAndSetEffectsTest {
    @ServerTest("appendonly yes")
    void logsWhatWasTakenAndNeverAWait(TestServer server, Cli cli) throws IOException {
        Cli waiter = server.connect();
        waiter.send("BLPOP other l 0");
        cli.awaitInfo("blocked_clients", 1);
        cli.run("RPUSH l a b c d e", "BLMOVE l m LEFT RIGHT 0", "BRPOPLPUSH l m 0", "LTRIM l 0 -1");
        cli.run("BLMPOP 0 2 other l RIGHT COUNT 9", "LMPOP 1 m LEFT", "SADD s 1 2 3");
        Object popped = cli.call("SPOP s").plain();
        cli.run("SPOP s 0", "SPOP s 2");
        assertEquals(
                Cli.encodeLines(
                        "SELECT 0",
                        "RPUSH l a b c d e",
                        "LPOP l",
                        "LMOVE l m LEFT RIGHT",
                        "RPOPLPUSH l m",
                        "RPOP l 2",
                        "LPOP m 1",
                        "SADD s 1 2 3",
                        "SREM s " + popped,
                        "DEL s"),
                server.loggedCommands());
    }

    @ServerTest("notify-keyspace-events EA")
    void announcesAMoveBeforeTheKeyThatItEmptied(Cli cli, Cli subscriber) {
        subscriber.run("PSUBSCRIBE *");
        cli.run("RPUSH a 1", "LREM a 0 2", "LMOVE a b RIGHT LEFT", "SADD c 1", "SMOVE c d 1", "SORT d STORE e");
        for (String event : "rpush a,lpush b,rpop a,del a,sadd c,srem c,del c,sadd d,sortstore e".split(",", -1)) {
            List<String> parts = Cli.words(event);
            subscriber.expectNext(List.of("pmessage", "*", "__keyevent@0__:" + parts.get(0), parts.get(1)));
        }
    }
}

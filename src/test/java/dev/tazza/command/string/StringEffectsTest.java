package dev.tazza.command.string;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** What others learn of a change to a string or a key: the log, and so a replica, and subscribers. */
class StringEffectsTest {
    @ServerTest("appendonly yes")
    void logsAFormThatMeansTheSameWheneverItIsReplayed(TestServer server, Cli cli) throws IOException {
        long now = server.nowMillis();
        List<List<String>> calls = List.of(
                List.of("FLUSHDB", "FLUSHDB"),
                List.of("SETEX k 5 1", "SET k 1 PXAT " + (now + 5000)),
                List.of("INCRBYFLOAT k 0.25", "SET k 1.25 KEEPTTL"),
                List.of("SET k v XX GET", "SET k v XX"),
                List.of("SET k w NX"),
                List.of("SET k v xx pxat 9000000000000", "SET k v xx pxat 9000000000000"),
                List.of("EXPIRE k 7 LT", "PEXPIREAT k " + (now + 7000)),
                List.of("GETEX k PERSIST", "PERSIST k"),
                List.of("GETEX k PERSIST"),
                List.of("GETEX k EXAT 1", "DEL k"),
                List.of("GETSET k v", "SET k v"),
                List.of("GETDEL k", "DEL k"),
                List.of("BITFIELD k OVERFLOW FAIL SET u1 9 2", "BITFIELD k OVERFLOW FAIL SET u1 9 2"),
                List.of("SETBIT k 0 0"),
                List.of("PFADD h x", "PFADD h x"),
                List.of("PFCOUNT h", "PFCOUNT h"),
                List.of("PFCOUNT h"));
        calls.forEach(call -> cli.run(call.get(0)));
        Stream<String> logged = Stream.concat(
                Stream.of("SELECT 0"),
                calls.stream().flatMap(call -> call.stream().skip(1)));
        assertEquals(Cli.encodeLines(logged.toArray(String[]::new)), server.loggedCommands());
    }

    @ServerTest("notify-keyspace-events EA")
    void announcesEachChangeOnce(Cli cli, Cli subscriber) {
        subscriber.run("PSUBSCRIBE *");
        cli.run(
                "SET a 1 EX 5",
                "DECR a",
                "SETRANGE a 0 \"\"",
                "RENAME a b",
                "COPY b c",
                "MOVE c 1",
                "BITOP NOT b missing");
        cli.run("PFADD h x", "PFADD h x", "PFCOUNT h", "EXPIRE h 0");
        for (String event : List.of(
                "0 set a",
                "0 expire a",
                "0 incrby a",
                "0 rename_from a",
                "0 rename_to b",
                "0 copy_to c",
                "0 move_from c",
                "1 move_to c",
                "0 del b",
                "0 pfadd h",
                "0 del h")) {
            List<String> parts = Cli.words(event);
            subscriber.expectNext(
                    List.of("pmessage", "*", "__keyevent@" + parts.get(0) + "__:" + parts.get(1), parts.get(2)));
        }
    }
}

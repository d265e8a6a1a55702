package dev.tazza.command.stream;

import static dev.tazza.command.stream.StreamCommandsTest.entry;
import static dev.tazza.command.stream.StreamCommandsTest.fill;
import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;

class BlockingReadTest {
    @ServerTest
    void everyReaderGetsWhatCameAfterItBlocked(Cli cli, Cli one, Cli other) {
        fill(cli, 1);
        one.send("XREAD BLOCK 0 STREAMS none s $ $");
        other.send("XREAD BLOCK 0 COUNT 1 STREAMS s $");
        cli.awaitInfo("blocked_clients", 2);
        cli.run("MULTI", "XADD s 2 n 2", "XADD s 3 n 3", "EXEC");
        one.expectNext(list(list("s", list(entry(2), entry(3)))));
        other.expectNext(list(list("s", list(entry(2)))));
    }

    @ServerTest
    void aReaderOutlastsItsKeyAndIgnoresOlderEntries(Cli cli, Cli reader) {
        fill(cli, 2);
        reader.send("XREAD BLOCK 0 STREAMS s $");
        cli.awaitInfo("blocked_clients", 1);
        cli.run("SET s text", "DEL s");
        fill(cli, 3);
        reader.expectNext(list(list("s", list(entry(3)))));
    }

    @ServerTest
    void consumersAreServedInTheOrderInWhichTheyCame(Cli cli, Cli first, Cli second) {
        cli.run("XGROUP CREATE s g $ MKSTREAM");
        first.send("XREADGROUP GROUP g ann BLOCK 0 STREAMS s >");
        cli.awaitInfo("blocked_clients", 1);
        second.send("XREADGROUP GROUP g bob BLOCK 0 STREAMS s >");
        cli.awaitInfo("blocked_clients", 2);
        fill(cli, 2);
        first.expectNext(list(list("s", list(entry(1)))));
        second.expectNext(list(list("s", list(entry(2)))));
    }

    @ServerTest
    void aConsumerIsToldWhenItsGroupGoes(Cli cli, Cli consumer) {
        for (String loss : List.of("XGROUP DESTROY s g", "DEL s", "FLUSHALL", "SET s text")) {
            cli.run("XGROUP CREATE s g $ MKSTREAM");
            consumer.send("XREADGROUP GROUP g ann BLOCK 0 STREAMS s >");
            cli.awaitInfo("blocked_clients", 1);
            cli.run(loss);
            assertTrue(consumer.read().text().startsWith(loss.startsWith("SET") ? "WRONGTYPE" : "NOGROUP"), loss);
        }
    }

    @ServerTest
    void timesOutWithNil(TestServer server, Cli cli, Cli reader) {
        reader.send("XREAD BLOCK 50 STREAMS s $");
        cli.awaitInfo("blocked_clients", 1);
        server.advanceMillis(51);
        reader.expectNext(null);
    }
}

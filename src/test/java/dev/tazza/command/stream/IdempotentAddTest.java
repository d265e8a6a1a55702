package dev.tazza.command.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

class IdempotentAddTest {
    @ServerTest
    void aRetryGetsTheFirstIdUntilTheDurationIsOver(TestServer server, Cli cli) {
        String first = cli.call("XADD s IDMP p i * a 1").text();
        server.advanceMillis(99_999);
        cli.expect("XADD s IDMP p i * a 2", first);
        assertNotEquals(first, cli.call("XADD s IDMP q i * a 2").text());
        assertEquals(List.of(2L, 2L, 2L, 1L), figures(cli));
        server.advanceMillis(1);
        assertEquals(List.of(1L, 1L, 2L, 1L), figures(cli));
        assertNotEquals(first, cli.call("XADD s IDMP p i * a 3").text());
        cli.expect("XLEN s", 3);
    }

    @ServerTest
    void contentIsComparedInAnyOrderOfPairs(Cli cli) {
        String first = cli.call("XADD s IDMPAUTO p * ab c d e").text();
        cli.expect("XADD s IDMPAUTO p * d e ab c", first);
        assertNotEquals(first, cli.call("XADD s IDMPAUTO p * a bc d e").text());
    }

    @ServerTest("stream-idmp-maxsize 2")
    void aProducerKeepsOnlyItsLatestIds(Cli cli) {
        List<String> ids = Stream.of("a", "b", "c")
                .map(iid -> cli.call("XADD s IDMP p " + iid + " * f v").text())
                .toList();
        cli.run("COPY s t", "DEBUG RELOAD");
        cli.expect("XADD t IDMP p b * f v", ids.get(1));
        assertNotEquals(ids.get(0), cli.call("XADD t IDMP p a * f v").text());
        cli.run("XCFGSET s IDMP-MAXSIZE 2");
        assertEquals(List.of(1L, 2L, 3L, 0L), figures(cli));
        cli.run("XCFGSET s IDMP-DURATION 5");
        assertEquals(List.of(0L, 0L, 3L, 0L), figures(cli));
    }

    @ServerTest
    void producersThatHaveGoneGiveTheirMemoryBack(TestServer server, Cli cli) {
        IntStream.range(0, 200).forEach(i -> cli.run("XADD s MAXLEN 1 IDMP p" + i + " i * f v"));
        long full = cli.call("MEMORY USAGE s").integer();
        server.advanceMillis(100_000);
        cli.run("XADD s MAXLEN 1 * f v");
        assertTrue(cli.call("MEMORY USAGE s").integer() < full / 10);
    }

    private static List<Long> figures(Cli cli) {
        Map<String, Reply> info = cli.call("XINFO STREAM s").fields();
        return Stream.of("pids-tracked", "iids-tracked", "iids-added", "iids-duplicates")
                .map(name -> info.get(name).integer())
                .toList();
    }
}

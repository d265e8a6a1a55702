package dev.tazza.command.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.TazzaServer;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SlowCommandsTest {
    @ServerTest({"slowlog-log-slower-than 0", "slowlog-max-len 2"})
    void theSlowLogKeepsTheNewestCommandsAbridged(Cli cli) {
        cli.run("CLIENT SETNAME me", "SET k " + "v".repeat(130), "DEL" + " k".repeat(40));
        Reply entries = cli.call("SLOWLOG GET");
        assertEquals(2, entries.items().size());
        assertEquals("... (10 more arguments)", entries.item(0).item(3).item(31).text());
        assertEquals(
                List.of("SET", "k", "v".repeat(128) + "... (2 more bytes)"),
                entries.item(1).item(3).texts());
        assertEquals("me", entries.item(1).item(5).text());
    }

    @ServerTest("latency-monitor-threshold 1")
    void aSpikeIsKeptUnderItsEvent(TestServer server, Cli cli) {
        cli.run("DEBUG SLEEP 0.002");
        Reply spike = cli.call("LATENCY HISTORY command").item(0);
        assertEquals(server.nowMillis() / 1000, spike.item(0).integer());
        assertTrue(spike.item(1).integer() >= 2);
        assertTrue(cli.call("LATENCY GRAPH command").text().startsWith("command - high "));
        cli.expect("LATENCY RESET command nothing", 1);
        cli.expectError("LATENCY GRAPH nothing", "ERR No samples available for event 'nothing'");
    }

    @ServerTest
    void aHistogramAddsUpToTheCalls(Cli cli) {
        cli.run("GET a", "GET b", "GET c");
        Map<String, Reply> get =
                cli.call("LATENCY HISTOGRAM get set").fields().get("get").fields();
        List<Reply> buckets = get.get("histogram_usec").items();
        assertEquals(3, get.get("calls").integer());
        assertEquals(3, buckets.get(buckets.size() - 1).integer());
    }

    @Test
    void debugIsOffByDefault() {
        try (TazzaServer server = TazzaServer.builder().port(0).start();
                Cli cli = new Cli(server.port())) {
            cli.expectError("DEBUG SLEEP 0", "ERR DEBUG command not allowed");
        }
    }
}

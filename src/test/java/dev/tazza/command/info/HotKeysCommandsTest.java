package dev.tazza.command.info;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.Map;

class HotKeysCommandsTest {
    @ServerTest
    void aCommandsBytesAreSharedAmongItsKeys(Cli cli) {
        cli.run("HOTKEYS START METRICS 1 NET", "SET a b", "PING", "MGET a b");
        Map<String, Reply> report = report(cli);
        assertEquals(list("a", 54L, "b", 22L), report.get("by-net-bytes").plain());
        assertEquals(76, report.get("net-bytes-all-commands-all-slots").integer());
        assertEquals(list(list(0L, 16_383L)), report.get("selected-slots").plain());
        assertFalse(report.containsKey("by-cpu-time-us"));
    }

    @ServerTest
    void aTransactionCountsAsItsCommandsAndAScriptAsOne(Cli cli) {
        cli.run("HOTKEYS START METRICS 2 CPU NET", "MULTI", "SET a b");
        cli.run("EVAL \"for i = 1, 1000 do redis.call('get', 'inner') end\" 1 declared", "EXEC");
        Map<String, Reply> report = report(cli);
        assertEquals(4, report.get("by-cpu-time-us").items().size());
        assertEquals("declared", report.get("by-cpu-time-us").item(0).text());
        assertEquals("a", report.get("by-net-bytes").item(2).text());
        assertEquals(32, report.get("by-net-bytes").item(3).integer());
    }

    @ServerTest
    void trackingEndsByItselfAndKeepsItsResults(TestServer server, Cli cli) {
        cli.expect("HOTKEYS GET", null);
        cli.run("HOTKEYS START METRICS 1 NET DURATION 5 COUNT 1", "GET a", "GET longer");
        cli.expectError("HOTKEYS START METRICS 1 NET", "ERR hotkey tracking session already in progress");
        cli.expectError("HOTKEYS RESET", "ERR hotkey tracking session in progress");
        server.advanceMillis(5000);
        cli.awaitInfo("hotkeys-tracking-active", 0);
        cli.run("GET longer");
        assertEquals(list("longer", 30L), report(cli).get("by-net-bytes").plain());
        assertEquals(5000, report(cli).get("collection-duration-ms").integer());
        cli.expect("HOTKEYS STOP", null);
        cli.expect("HOTKEYS RESET", "OK");
        cli.expect("HOTKEYS GET", null);
    }

    @ServerTest
    void aBadStartStartsNothing(Cli cli) {
        cli.expectError("HOTKEYS START", "ERR METRICS parameter is required");
        cli.expectError("HOTKEYS START METRICS 2 CPU", "ERR METRICS count does not match");
        cli.expectError("HOTKEYS START METRICS 2 CPU cpu", "ERR METRICS CPU defined more than once!");
        cli.expectError("HOTKEYS START METRICS 1 DISK", "ERR METRICS no valid metrics");
        cli.expectError("HOTKEYS START METRICS 1 CPU COUNT 65", "ERR COUNT must be between 1 and 64");
        cli.expectError("HOTKEYS START METRICS 1 CPU SLOTS 1 0", "ERR SLOTS parameter cannot be used in non-cluster");
        cli.expect("HOTKEYS GET", null);
    }

    private static Map<String, Reply> report(Cli cli) {
        return cli.call("HOTKEYS GET").item(0).fields();
    }
}

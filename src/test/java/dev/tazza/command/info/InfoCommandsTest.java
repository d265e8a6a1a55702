package dev.tazza.command.info;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InfoCommandsTest {
    @ServerTest
    void fragmentationIsTheHolesInThePagesAndNotTheJvm(Cli cli) {
        assertEquals("1.00", cli.info("mem_fragmentation_ratio"));
        cli.run("DEBUG POPULATE 20000");
        assertTrue(Double.parseDouble(cli.info("mem_fragmentation_ratio")) < 1.2);
        cli.run(
                "DEBUG PAUSE-CRON 1",
                "EVAL \"for i = 0, 19999 do if i % 9 > 0 then redis.call('del', 'key:' .. i) end end\" 0");
        assertTrue(Double.parseDouble(cli.info("mem_fragmentation_ratio")) > 1.5);
    }

    @ServerTest("availability-zone east")
    void theFieldsThatToolsReadAreThere(Cli cli) {
        assertEquals("00000000", cli.info("redis_git_sha1"));
        assertTrue(cli.info("redis_build_id").matches("[0-9a-f]{16}"));
        assertEquals("no", cli.info("process_supervised"));
        assertEquals("east", cli.info("availability_zone"));
        assertEquals("east", cli.call("HELLO").fields().get("availability_zone").text());
    }

    @ServerTest
    void saysWhatClientsCheckFor(TestServer server, Cli cli) {
        assertTrue(cli.call("INFO").text().startsWith("# Server\r\nredis_version:8.8.0\r\n"));
        assertEquals(Integer.toString(server.port()), cli.info("tcp_port"));
        assertTrue(cli.info("run_id").matches("[0-9a-f]{40}"));
    }

    @ServerTest
    void givesTheSectionsAskedFor(Cli cli) {
        cli.run("SET a 1 EX 100", "SET b 2");
        cli.expect("INFO CLUSTER nonsense", "# Cluster\r\ncluster_enabled:0\r\n");
        assertTrue(cli.call("INFO keyspace").text().startsWith("# Keyspace\r\ndb0:keys=2,expires=1,"));
        assertFalse(cli.call("INFO").text().contains("cmdstat_set"));
        assertTrue(cli.call("INFO all").text().contains("cmdstat_set"));
    }

    @ServerTest
    void countsCallsRejectionsAndFailures(Cli cli) {
        cli.run("SET a x", "GET a", "GET missing");
        cli.expectError("INCR a", "ERR");
        cli.expectError("INCR", "ERR");
        assertTrue(cli.info("cmdstat_incr").matches("calls=1,.*,rejected_calls=1,failed_calls=1(,.*)?"));
        assertEquals("count=2", cli.info("errorstat_ERR"));
        assertEquals("1", cli.info("keyspace_hits"));
        assertEquals("1", cli.info("keyspace_misses"));
        assertTrue(cli.info("latency_percentiles_usec_get").matches("p50=.*,p99=.*,p99.9=.*"));
    }

    @ServerTest
    void aCommandsLinesFollowEachChangeBetweenReadings(Cli cli) {
        cli.run("SET k v");
        assertTrue(cli.info("cmdstat_set").matches("calls=1,.*,rejected_calls=0,failed_calls=0.*"));
        cli.expectError("SET k", "ERR wrong number");
        assertTrue(cli.info("cmdstat_set").matches("calls=1,.*,rejected_calls=1,failed_calls=0.*"));
        cli.run("CONFIG RESETSTAT");
        assertNull(cli.info("cmdstat_set"));
        cli.run("SET k v", "SET k v");
        assertTrue(cli.info("cmdstat_set").matches("calls=2,.*,rejected_calls=0,failed_calls=0.*"));
        cli.run("CONFIG SET latency-tracking-info-percentiles 75");
        assertTrue(cli.info("latency_percentiles_usec_set").matches("p75=[0-9.]+"));
    }

    @Test
    void sharedFieldsComeInTheOrderOfRedis(@TempDir Path directory) {
        try (ServerProcess redis = ServerProcess.oldRedis(directory);
                TestServer tazza = new TestServer()) {
            List<String> theirs = fieldNames(redis.connect());
            List<String> ours = fieldNames(tazza.connect());
            theirs.retainAll(ours);
            ours.retainAll(theirs);
            assertEquals(theirs, ours);
        }
    }

    @ServerTest
    void memoryFollowsTheData(Cli cli) {
        long empty = Long.parseLong(cli.info("used_memory_dataset"));
        cli.run("SETRANGE big 999999 x");
        long usage = cli.call("MEMORY USAGE big").integer();
        assertTrue(usage > 1_000_000 && usage < 2_100_000);
        assertEquals(
                (double) usage,
                (double) (cli.call("MEMORY STATS").fields().get("dataset.bytes").integer() - empty),
                200);
        cli.run("DEL big");
        assertTrue(Long.parseLong(cli.info("used_memory_dataset")) < empty + 200);
        cli.expect("MEMORY USAGE big", null);
    }

    private static List<String> fieldNames(Cli cli) {
        return cli.call("INFO")
                .text()
                .lines()
                .filter(line -> !line.isEmpty())
                .map(line -> line.replaceAll(":.*", ""))
                .collect(Collectors.toCollection(ArrayList::new));
    }
}

package dev.tazza.command.key;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.EachEncoding;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

class KeyCommandsTest {
    @EachEncoding
    void aValueKeepsItsExpiryWhereverItGoes(Cli cli) {
        cli.run("HSET a f v", "EXPIRE a 100", "SET b old", "RENAME a b");
        cli.expect("COPY b c DB 1", 1);
        cli.expect("MOVE b 1", 1);
        cli.expect("DBSIZE", 0);
        cli.run("SWAPDB 0 1", "HSET c f changed");
        cli.expect("HGET b f", "v");
        cli.expect("TTL b", 100);
        cli.expect("TTL c", 100);
    }

    @ServerTest
    void aTakenNameIsKeptUnlessReplacementIsAsked(Cli cli) {
        cli.run("MSET a 1 b 2");
        cli.expect("RENAMENX a b", 0);
        cli.expect("COPY a b", 0);
        cli.expect("RENAME a a", "OK");
        cli.expectError("RENAME missing b", "ERR no such key");
        cli.expectError("COPY a a", "ERR source and destination objects are the same");
        cli.expect("MGET a b", List.of("1", "2"));
        cli.expect("COPY a b REPLACE", 1);
        cli.expect("GET b", "1");
    }

    @ServerTest
    void flushesOneDatabaseOrAll(Cli cli) {
        cli.run("SET k 0", "SELECT 1", "SET k 1", "FLUSHDB ASYNC", "SELECT 0");
        cli.expectError("FLUSHALL NOW", "ERR syntax error");
        cli.expect("GET k", "0");
        cli.run("SELECT 1", "FLUSHALL", "SELECT 0");
        cli.expect("RANDOMKEY", null);
    }

    @ServerTest
    void onlyUseResetsTheIdleTime(TestServer server, Cli cli) {
        cli.run("SET k v");
        server.advanceMillis(7000);
        cli.run("EXISTS k", "TYPE k", "TTL k", "SCAN 0", "OBJECT ENCODING k");
        cli.expect("OBJECT IDLETIME k", 7);
        cli.expect("TOUCH k k missing", 2);
        cli.expect("OBJECT IDLETIME k", 0);
    }

    @ServerTest({"maxmemory-policy allkeys-lfu", "lfu-log-factor 0"})
    void countsUsesUnderLfu(Cli cli) {
        cli.run("SET k v", "GET k", "GET k", "RENAME k renamed");
        cli.expect("OBJECT FREQ renamed", 8);
        cli.expectError("OBJECT IDLETIME renamed", "ERR An LFU maxmemory policy is selected");
    }

    @ServerTest
    void scanReturnsEveryLastingKeyWhileTheTableGrowsAndShrinks(Cli cli) {
        Set<String> unseen = new HashSet<>();
        for (int i = 0; i < 500; i++) {
            unseen.add("lasting" + i);
            cli.run("SET lasting" + i + " v");
        }
        String cursor = "0";
        int step = 0;
        do {
            Reply reply = cli.call("SCAN " + cursor + " COUNT 40");
            cursor = reply.item(0).text();
            reply.item(1).texts().forEach(unseen::remove);
            // Four steps of growth, to nine times the size, then four of decline.
            int batch = step % 4;
            Stream<String> keys = IntStream.range(0, 1000).mapToObj(i -> "passing" + batch + ":" + i);
            boolean growing = step++ % 8 < 4;
            assertFalse(cli.call(
                            growing ? "MSET" : "DEL",
                            (growing ? keys.flatMap(key -> Stream.of(key, "v")) : keys).toArray())
                    .isError());
        } while (!cursor.equals("0"));
        assertTrue(step > 8, "the scan should span a whole cycle");
        assertEquals(Set.of(), unseen);
    }

    @ServerTest
    void scanTakesAnyUnsignedCursor(Cli cli) {
        cli.expect("SCAN 18446744073709551615", List.of("0", List.of()));
        cli.expectError("SCAN 18446744073709551616", "ERR invalid cursor");
        cli.expectError("SCAN -1", "ERR invalid cursor");
        cli.run("SET k v");
        cli.expect("SCAN 0 COUNT 9223372036854775807", List.of("0", List.of("k")));
    }

    @ServerTest
    void onlyTouchCountsAsAUseByAClientThatLeavesNoTrace(TestServer server, Cli cli) {
        cli.run("SET k v", "CLIENT NO-TOUCH ON");
        server.advanceMillis(5000);
        cli.run("GET k");
        cli.expect("OBJECT IDLETIME k", 5);
        cli.run("TOUCH k");
        cli.expect("OBJECT IDLETIME k", 0);
    }
}

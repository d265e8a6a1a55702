package dev.tazza.command.key;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

class ExpiryCommandsTest {
    @ServerTest
    void aKeyLastsThroughItsFinalMillisecond(TestServer server, Cli cli) {
        cli.run("SET k v PX 1500");
        cli.expect("TTL k", 2);
        cli.expect("PEXPIRETIME k", server.nowMillis() + 1500);
        server.advanceMillis(1500);
        cli.expect("PTTL k", 0);
        server.advanceMillis(1);
        cli.expect("GET k", null);
        cli.expect("TTL k", -2);
    }

    @ServerTest
    void noExpiryCountsAsTheLatest(Cli cli) {
        cli.run("SET k v");
        cli.expect("EXPIRE k 100 GT", 0);
        cli.expect("EXPIRE k 100 XX", 0);
        cli.expect("EXPIRE k 100 LT", 1);
        cli.expect("EXPIRE k 200 NX", 0);
        cli.expect("EXPIRE k 200 XX GT", 1);
        cli.expect("PERSIST k", 1);
        cli.expect("PERSIST k", 0);
    }

    @ServerTest
    void aTimeThatHasComeDeletesAndOneOutOfRangeIsRefused(Cli cli) {
        cli.run("SET k v");
        cli.expectError("EXPIRE k 9223372036854775", "ERR invalid expire time in 'expire' command");
        cli.expect("PEXPIREAT k -1", 1);
        cli.expect("DBSIZE", 0);
    }

    @ServerTest
    void listingsLeaveOutExpiredKeys(TestServer server, Cli cli) {
        cli.run("SET lasting v");
        for (String line : List.of("KEYS *", "SCAN 0 COUNT 1000", "RANDOMKEY")) {
            Reply alone = cli.call(line);
            IntStream.range(0, 200).forEach(i -> cli.run("SET brief" + i + " v PX 1"));
            server.advanceMillis(2);
            assertEquals(alone, cli.call(line));
        }
    }

    @ServerTest
    void aMillionKeysThatExpireTogetherAreFreedUntouched(TestServer server, Cli cli) throws IOException {
        int batch = 10_000;
        long emptyBytes = Long.parseLong(cli.info("used_memory"));
        for (int first = 0; first < 1_000_000; first += batch) {
            cli.sendRaw(IntStream.range(first, first + batch)
                    .mapToObj(i -> "SET " + i + " v EX 1\r\n")
                    .collect(Collectors.joining()));
            assertEquals("+OK\r\n".repeat(batch), new String(cli.input().readNBytes(5 * batch), ISO_8859_1));
        }
        long fullBytes = Long.parseLong(cli.info("used_memory"));
        server.advanceMillis(1001);
        cli.await("DBSIZE", 0);
        assertEquals("1000000", cli.info("expired_keys"));
        Await.until(
                "the memory to be given back",
                () -> Long.parseLong(cli.info("used_memory")) < emptyBytes + (fullBytes - emptyBytes) / 20);
    }

    @ServerTest("enable-debug-command yes")
    void debugCanKeepExpiredKeysReadable(TestServer server, Cli cli) {
        cli.run("DEBUG SET-ALLOW-ACCESS-EXPIRED 1", "SET k v PX 10");
        server.advanceMillis(11);
        cli.expect("GET k", "v");
        cli.run("DEBUG SET-ALLOW-ACCESS-EXPIRED 0");
        cli.expect("EXISTS k", 0);
    }
}

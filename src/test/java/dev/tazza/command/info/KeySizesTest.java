package dev.tazza.command.info;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;

/** The differential tests compare the section with Redis's after each workload. These add time and loading. */
class KeySizesTest {
    @ServerTest
    void countsKeysByTypeAndPowerOfTwo(Cli cli) {
        cli.run("SET empty ''", "SET number 12345", "SETRANGE long 2000000 x", "RPUSH l a b c", "XADD s 1 f v");
        String expected = "# Keysizes\r\ndb0_distrib_strings_sizes:0=1,4=1,1M=1\r\ndb0_distrib_lists_items:2=1\r\n";
        assertEquals(expected, cli.call("INFO keysizes").text());
        cli.run("DEBUG RELOAD");
        assertEquals(expected, cli.call("INFO keysizes").text());
    }

    @ServerTest
    void followsKeysAndFieldsThatExpire(TestServer server, Cli cli) {
        cli.run("SET kept v", "SET going vv PX 10", "HSET h a 1 b 2", "HPEXPIRE h 10 FIELDS 1 a");
        server.advanceMillis(11);
        cli.awaitInfo("db0_distrib_strings_sizes", "1=1");
        cli.awaitInfo("db0_distrib_hashes_items", "1=1");
    }
}

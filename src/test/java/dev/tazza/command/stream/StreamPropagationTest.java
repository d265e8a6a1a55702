package dev.tazza.command.stream;

import static dev.tazza.command.stream.StreamCommandsTest.fill;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the append-only file, and so a replica, is sent in place of commands that depend on the clock or on nodes. */
class StreamPropagationTest {

    private TestServer server;
    private Cli cli;
    private long now;

    @BeforeEach
    void start() {
        server = new TestServer("appendonly yes", "stream-node-max-entries 2");
        cli = server.connect();
        now = server.nowMillis();
        fill(cli, 5);
        cli.run("XGROUP CREATE s g 0");
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void makesIdsAndTrimsExact() throws IOException {
        expectLogged("XTRIM s MINID ~ 4 LIMIT 9", "XTRIM s MINID = 3-0 LIMIT 9");
        expectLogged("XTRIM s MAXLEN ~ 2");
        expectLogged("XADD s MAXLEN ~ 1 * a b", "XADD s MAXLEN = 2 " + now + "-0 a b");
        cli.run("DEBUG LOADAOF");
        cli.expect("XLEN s", 2);
    }

    @Test
    void sendsDeliveriesAsClaims() throws IOException {
        expectLogged(
                "XREADGROUP GROUP g ann COUNT 1 STREAMS s >",
                "MULTI",
                claim("ann", 1, 1),
                "XGROUP SETID s g 1-0 ENTRIESREAD 1",
                "EXEC");
        expectLogged("XAUTOCLAIM s g bob 0 -", claim("bob", 1, 2));
        expectLogged("XREADGROUP GROUP g bob COUNT 2 NOACK STREAMS s >", "XGROUP SETID s g 3-0 ENTRIESREAD 3");
        Object groups = cli.call("XINFO GROUPS s").plain();
        Object pending = cli.call("XPENDING s g - + 9").plain();
        cli.run("DEBUG LOADAOF");
        cli.expect("XINFO GROUPS s", groups);
        cli.expect("XPENDING s g - + 9", pending);
    }

    @Test
    void keepsAConsumerThatGotNothing() throws IOException {
        expectLogged("XCLAIM s g eve 0 1", "XGROUP CREATECONSUMER s g eve");
        expectLogged("XREADGROUP GROUP g eve STREAMS s 0");
    }

    private String claim(String consumer, int entry, int deliveries) {
        return "XCLAIM s g " + consumer + " 0 " + entry + "-0 TIME " + now + " RETRYCOUNT " + deliveries
                + " FORCE JUSTID LASTID " + entry + "-0";
    }

    private void expectLogged(String command, String... effects) throws IOException {
        int before = server.loggedCommands().length();
        cli.run(command);
        assertEquals(Cli.encodeLines(effects), server.loggedCommands().substring(before));
    }
}

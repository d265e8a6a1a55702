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
        expectLogged("XTRIM s MINID ~ 4 LIMIT 9", "XTRIM s MAXLEN 3");
        expectLogged("XTRIM s MAXLEN ~ 2");
        expectLogged("XADD s MAXLEN ~ 1 * a b", "XADD s MAXLEN 2 " + now + "-0 a b");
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

    @Test
    void sendsDeletionsAsTheCommandsThatEveryServerKnows() throws IOException {
        cli.run("XREADGROUP GROUP g ann COUNT 3 STREAMS s >");
        expectLogged("XACKDEL s g ACKED IDS 2 1 5", "MULTI", "XACK s g 1-0", "XDEL s 1-0", "EXEC");
        expectLogged("XDELEX s KEEPREF IDS 1 2", "XDEL s 2-0");
        expectLogged("XDELEX s DELREF IDS 1 2", "XACK s g 2-0");
        expectLogged("XDELEX s ACKED IDS 2 3 4");
    }

    @Test
    void sendsATrimThatSteppedOverEntriesByItsLastId() throws IOException {
        cli.run("XREADGROUP GROUP g ann STREAMS s >", "XACK s g 2 3 5");
        expectLogged("XTRIM s MAXLEN 3 ACKED", "XTRIM s MINID 3-1 ACKED");
    }

    @Test
    void replaysIdempotentEntriesAsTheyWereDecided() {
        cli.run("XADD s IDMP p i * a 1", "XADD s IDMP p i * a 2");
        server.advanceMillis(100_000);
        cli.run("XADD s IDMP p i * a 3");
        Object before = cli.call("XINFO STREAM s FULL").plain();
        cli.run("DEBUG LOADAOF");
        cli.expect("XINFO STREAM s FULL", before);
        cli.expect("XLEN s", 7);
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

package dev.tazza.command.connection;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;

class TrackingCommandsTest {
    @ServerTest
    void aReadEarnsOneInvalidation(Cli cli, Cli writer) {
        cli.run("HELLO 3", "CLIENT TRACKING ON", "GET k");
        writer.run("SET unread v", "SET k 1", "SET k 2");
        expectInvalidation(cli, "k");
        expectSilence(cli);
    }

    @ServerTest
    void ownWritesAreToldAfterTheReplyOrNotAtAll(Cli cli) {
        cli.run("HELLO 3", "CLIENT TRACKING ON", "GET k", "MULTI", "SET k v", "PING");
        cli.expect("EXEC", list("OK", "PONG"));
        expectInvalidation(cli, "k");
        cli.run("CLIENT TRACKING ON NOLOOP", "GET k", "SET k w");
        expectSilence(cli);
    }

    @ServerTest
    void optingCoversOneCommandOrTransaction(Cli in, Cli out, Cli writer) {
        in.run("HELLO 3", "CLIENT TRACKING ON OPTIN", "CLIENT CACHING YES", "GET a", "GET b");
        in.run("CLIENT CACHING YES", "MULTI", "PING", "GET c", "EXEC", "GET b");
        out.run("HELLO 3", "CLIENT TRACKING ON OPTOUT", "CLIENT CACHING NO", "GET a", "GET b");
        writer.run("SET a 1", "SET b 1", "SET c 1");
        expectInvalidation(in, "a");
        expectInvalidation(in, "c");
        expectInvalidation(out, "b");
        expectSilence(in);
        expectSilence(out);
    }

    @ServerTest
    void broadcastsGatherKeysByPrefix(TestServer server, Cli cli, Cli writer) {
        cli.run("HELLO 3", "CLIENT TRACKING ON BCAST NOLOOP PREFIX user: PREFIX c");
        writer.run("MULTI", "SET user:2 v", "SET user v", "SET user:1 v", "SET user:2 w", "EXEC");
        expectInvalidation(cli, "user:1", "user:2");
        cli.run("SET c v", "PEXPIRE c 10");
        expectSilence(cli);
        server.advanceMillis(11);
        expectInvalidation(cli, "c");
    }

    @ServerTest
    void aResp2ClientHearsThroughAnother(Cli cli, Cli ear) {
        long id = ear.call("CLIENT ID").integer();
        ear.run("SUBSCRIBE __redis__:invalidate");
        cli.run("CLIENT TRACKING ON REDIRECT " + id, "GET k", "SET k v");
        ear.expectNext(list("message", "__redis__:invalidate", list("k")));
        cli.run("HELLO 3", "GET k", "CLIENT KILL ID " + id, "SET k w");
        cli.expectNext(list("tracking-redir-broken", id));
        cli.expect(
                "CLIENT TRACKINGINFO",
                list("flags", list("on", "broken_redirect"), "redirect", id, "prefixes", list()));
    }

    @ServerTest
    void replacingDatabasesInvalidatesEverythingOnce(Cli cli, Cli writer) {
        cli.run("HELLO 3", "CLIENT TRACKING ON");
        for (String command : List.of("FLUSHALL", "FLUSHDB", "SWAPDB 0 1")) {
            cli.run("GET k");
            writer.run(command);
            cli.expectNext(list("invalidate", null));
            assertEquals("0", cli.info("tracking_total_keys"));
        }
    }

    @ServerTest("tracking-table-max-keys 2")
    void aFullTableInvalidatesWhatItForgets(Cli cli) {
        cli.run("HELLO 3", "CLIENT TRACKING ON", "GET a", "GET b", "GET c");
        expectInvalidation(cli, "a");
        assertEquals("2", cli.info("tracking_total_items"));
    }

    @ServerTest
    void contradictoryOptionsChangeNothing(Cli cli) {
        cli.expectError("CLIENT TRACKING ON PREFIX a", "ERR PREFIX option requires BCAST");
        cli.expectError("CLIENT TRACKING ON OPTIN OPTOUT", "ERR You can't specify both");
        cli.expectError("CLIENT TRACKING ON REDIRECT 999", "ERR The client ID you want redirect to does not exist");
        cli.expectError(
                "CLIENT TRACKING ON BCAST PREFIX x PREFIX ab PREFIX a", "ERR Prefix 'ab' overlaps with another");
        cli.expectError("CLIENT CACHING YES", "ERR CLIENT CACHING can be called only");
        cli.expect("CLIENT GETREDIR", -1);
        cli.run("CLIENT TRACKING ON BCAST PREFIX ab");
        cli.expectError(
                "CLIENT TRACKING ON BCAST PREFIX x PREFIX abc",
                "ERR Prefix 'abc' overlaps with an existing prefix 'ab'");
        cli.expectError("CLIENT TRACKING ON", "ERR You can't switch BCAST mode");
        cli.expect("CLIENT TRACKINGINFO", list("flags", list("on", "bcast"), "redirect", 0, "prefixes", list("ab")));
        cli.run("RESET");
        assertEquals("0", cli.info("tracking_total_prefixes"));
    }

    private static void expectInvalidation(Cli cli, Object... keys) {
        cli.expectNext(list("invalidate", list(keys)));
    }

    private static void expectSilence(Cli cli) {
        cli.expect("PING", "PONG");
    }
}

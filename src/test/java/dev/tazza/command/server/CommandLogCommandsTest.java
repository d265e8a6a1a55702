package dev.tazza.command.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;

class CommandLogCommandsTest {
    private static final String MEBIBYTE = "v".repeat(1 << 20);

    @ServerTest
    void largeRequestsAndRepliesAreLoggedByDefault(Cli cli) {
        cli.call("SET k", MEBIBYTE);
        cli.run("SET small v", "GET small", "GET k");
        cli.expect("COMMANDLOG LEN large-request", 1);
        cli.expect("COMMANDLOG LEN large-reply", 1);
        assertEquals(1_048_608, newest(cli, "large-request").item(2).integer());
        assertEquals(1_048_588, newest(cli, "large-reply").item(2).integer());
        assertEquals(List.of("GET", "k"), newest(cli, "large-reply").item(3).texts());
        cli.expect("COMMANDLOG RESET large-reply", "OK");
        cli.expect("COMMANDLOG GET -1 large-reply", List.of());
        cli.expectError("COMMANDLOG LEN huge", "ERR type should be one of the following");
    }

    @ServerTest
    void aLargeReplyOfSmallPartsIsSeenThoughNothingWasWatching(Cli cli) {
        cli.run("SADD s member", "SRANDMEMBER s -87000");
        cli.expect("COMMANDLOG LEN large-reply", 0);
        cli.run("SRANDMEMBER s -87400");
        cli.expect("COMMANDLOG LEN large-reply", 1);
    }

    @ServerTest
    void aLargeRequestIsLoggedHoweverLongItWasQueued(TestServer server, Cli cli) {
        Cli other = server.connect();
        cli.run("MULTI");
        cli.call("SET k", MEBIBYTE);
        other.run("SET timer v PX 1");
        server.advanceMillis(2);
        other.awaitInfo("expired_keys", 1);
        cli.run("EXEC");
        cli.expect("COMMANDLOG LEN large-request", 1);
    }

    @ServerTest("commandlog-request-larger-than 40")
    void aLowThresholdHoldsAndSecretsStayOut(Cli cli) {
        cli.call("AUTH somebody a-long-enough-password");
        assertEquals(
                List.of("AUTH", "(redacted)", "(redacted)"),
                newest(cli, "large-request").item(3).texts());
    }

    @ServerTest({"slowlog-log-slower-than 0", "slowlog-entry-max-argc 3", "slowlog-entry-max-string-len 4"})
    void theSlowLogIsAbridgedAsSetAndCounted(Cli cli) {
        cli.run("MGET abcdef b c");
        assertEquals(
                List.of("MGET", "abcd... (2 more bytes)", "... (2 more arguments)"),
                newest(cli, "slow").item(3).texts());
        cli.run("SLOWLOG RESET");
        assertTrue(cli.info("cmdstat_mget").contains(",slowlog_count=1,"));
        cli.run("CONFIG SET slowlog-log-slower-than -1", "CONFIG RESETSTAT");
        assertEquals("0", cli.info("slowlog_commands_count"));
    }

    private static Reply newest(Cli cli, String type) {
        return cli.call("COMMANDLOG GET 1", type).item(0);
    }
}

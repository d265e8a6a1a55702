package dev.tazza.command.transaction;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;

class TransactionCommandsTest {
    @ServerTest
    void queuedCommandsRunOnlyAtExec(Cli cli, Cli other) {
        cli.run("MULTI");
        cli.expect("SET k v", "QUEUED");
        cli.expect("GET k", "QUEUED");
        other.expect("GET k", null);
        cli.expect("EXEC", list("OK", "v"));
        cli.expectError("EXEC", "ERR EXEC without MULTI");
    }

    @ServerTest
    void discardAndResetDropTheQueue(Cli cli) {
        for (String ending : List.of("DISCARD", "RESET")) {
            cli.run("MULTI", "SET k v", ending);
            cli.expect("GET k", null);
            cli.expectError("DISCARD", "ERR DISCARD without MULTI");
        }
    }

    @ServerTest
    void aCommandThatCannotBeQueuedAbortsAll(Cli cli) {
        for (String bad : List.of("NOSUCH", "GET")) {
            cli.run("MULTI", "SET k v");
            cli.expectError(bad, "ERR");
            cli.expect("PING", "QUEUED");
            cli.expectError("EXEC", "EXECABORT Transaction discarded because of previous errors.");
            cli.expect("GET k", null);
        }
    }

    @ServerTest
    void anErrorWhileRunningStopsNothing(Cli cli) {
        cli.run("MULTI", "SELECT 99", "SET k v");
        cli.expectError("MULTI", "ERR MULTI calls can not be nested");
        cli.expectError("WATCH k", "ERR WATCH inside MULTI is not allowed");
        cli.expect("EXEC", list("-ERR DB index is out of range", "OK"));
    }

    @ServerTest
    void aRejectedExecEndsTheTransaction(Cli cli) {
        cli.run("MULTI", "SET k v");
        cli.expectError("EXEC now", "EXECABORT Transaction discarded because of: wrong number of arguments for 'exec'");
        cli.expect("GET k", null);
    }

    @ServerTest("client-query-buffer-limit 1mb")
    void theQueueCountsAgainstTheInputLimit(Cli cli, Cli other) {
        cli.run("MULTI");
        assertEquals("QUEUED", cli.call("SET a", "x".repeat(600_000)).text());
        cli.send("SET b", "x".repeat(600_000));
        cli.expectClosed();
        other.expect("DBSIZE", 0);
    }

    @ServerTest
    void everyKindOfChangeBreaksAWatch(Cli cli, Cli other) {
        for (String change :
                List.of("SET k v", "DEL k", "EXPIRE k 100", "RENAME k j", "FLUSHDB", "FLUSHALL", "SWAPDB 0 1")) {
            cli.run("SET k v", "WATCH k");
            other.run(change);
            assertFalse(commits(cli), change);
            assertTrue(commits(cli), "EXEC ends the watch");
        }
    }

    @ServerTest
    void whatLeavesAKeyAsItWasBreaksNothing(Cli cli, Cli other) {
        cli.run("WATCH missing");
        other.run("SET j v", "DEL missing", "SWAPDB 0 1", "FLUSHALL", "SELECT 1", "SET missing v");
        assertTrue(commits(cli));
    }

    @ServerTest
    void aKeyThatComesAndGoesBreaksAWatch(Cli cli, Cli other) {
        cli.run("WATCH k");
        other.run("SET k v", "DEL k");
        assertFalse(commits(cli));
        cli.run("WATCH k");
        other.run("SELECT 1", "SET k v", "SWAPDB 0 1", "SWAPDB 0 1");
        assertFalse(commits(cli));
    }

    @ServerTest
    void expiryBreaksAWatchOnlyIfItComesLater(TestServer server, Cli cli) {
        cli.run("DEBUG SET-ACTIVE-EXPIRE 0", "SET k v", "PEXPIRE k 10", "WATCH k");
        server.advanceMillis(11);
        assertFalse(commits(cli));
        cli.run("WATCH k");
        cli.expect("DBSIZE", 1);
        cli.expect("GET k", null);
        assertTrue(commits(cli));
    }

    @ServerTest("maxmemory-policy allkeys-random")
    void evictionBreaksAWatch(Cli cli) {
        cli.run("SET k v", "WATCH k", "CONFIG SET maxmemory 1");
        cli.await("DBSIZE", 0);
        assertFalse(commits(cli));
    }

    @ServerTest
    void execIsJudgedByWhatItHolds(Cli reader, Cli writer, Cli admin) {
        reader.run("MULTI", "GET k");
        writer.run("MULTI", "SET k v");
        admin.run("CONFIG SET maxmemory 1");
        writer.expectError("EXEC", "EXECABORT Transaction discarded because of: OOM");
        reader.expect("EXEC", list((Object) null));
    }

    @ServerTest
    void permissionsAreCheckedAgainAtExec(Cli cli, Cli admin) {
        admin.run("ACL SETUSER app on nopass +@all ~*");
        cli.run("AUTH app any", "MULTI", "SET kept v", "SET lost v", "GET kept");
        admin.run("ACL SETUSER app resetkeys ~kept -get");
        List<String> replies = cli.call("EXEC").texts();
        assertEquals("OK", replies.get(0));
        assertTrue(replies.get(1).matches("NOPERM .* touch the specified keys"), replies::toString);
        assertTrue(replies.get(2).matches("NOPERM .* execute the command or subcommand"), replies::toString);
        admin.expect("KEYS *", list("kept"));
    }

    @ServerTest
    void watchesAreCountedAndLeaveWithTheirClient(Cli cli, Cli other) {
        cli.run("WATCH a b a");
        other.run("WATCH b c");
        assertEquals("3", cli.info("total_watched_keys"));
        other.close();
        cli.awaitInfo("watching_clients", 1);
        assertEquals("2", cli.info("total_watched_keys"));
        cli.run("UNWATCH", "SET a 1");
        assertEquals("0", cli.info("watching_clients"));
        assertTrue(commits(cli));
    }

    private static boolean commits(Cli cli) {
        cli.run("MULTI", "PING");
        Reply reply = cli.call("EXEC");
        assertEquals('*', reply.type());
        return reply.items() != null;
    }
}

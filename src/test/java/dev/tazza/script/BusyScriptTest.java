package dev.tazza.script;

import static dev.tazza.script.Scripts.assertFailure;
import static dev.tazza.script.Scripts.library;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BusyScriptTest {
    private static final String IMPATIENT = "busy-reply-threshold 1";

    @ServerTest(IMPATIENT)
    void killEndsAScriptWhateverItDoesToGoOn(Cli runner, Cli other) {
        List<String> stubborn = List.of(
                "spin()",
                "while true do pcall(spin) end",
                "while true do xpcall(spin, spin) end",
                "while true do xpcall(error, spin) end",
                "while true do coroutine.resume(coroutine.create(spin)) end",
                "while true do pcall(coroutine.wrap(spin)) end",
                "while true do load(spin) end",
                "while true do redis.pcall('ping') end",
                "table.sort({1, 2}, spin)",
                "local function fork(n) if n > 0 then for i = 1, 2 do coroutine.wrap(fork)(n - 1) end end end fork(60)",
                "local function sink() while true do pcall(sink) end end sink()");
        for (String body : stubborn) {
            runner.send(
                    "EVAL", "local function spin() while true do end end pcall(function() " + body + " end) spin()", 0);
            awaitBusy(other);
            other.expect("SCRIPT KILL", "OK");
            assertFailure(runner.read(), "Script killed by user");
            other.expect("EVAL 'return 1' 0", 1);
        }
        other.expectError("SCRIPT KILL", "NOTBUSY");
    }

    @ServerTest(IMPATIENT)
    void aFunctionIsKilledByItsOwnCommand(Cli runner, Cli other) {
        runner.call("FUNCTION LOAD", library("lib", "spin", "while true do end"));
        runner.sendRaw("FCALL spin 0 x\r\nPING\r\n");
        awaitBusy(other);
        other.expectError("SCRIPT KILL", "BUSY Redis is busy running a script. You can only call FUNCTION KILL");
        List<?> running = (List<?>) ((List<?>) other.call("FUNCTION STATS").plain()).get(1);
        assertEquals(List.of("name", "spin", "command", List.of("FCALL", "spin", "0", "x")), running.subList(0, 4));
        other.expect("FUNCTION KILL", "OK");
        assertFailure(runner.read(), "Script killed by user");
        runner.expectNext("PONG");
    }

    @ServerTest(IMPATIENT)
    void blockedClientsWaitForTheWholeScript(Cli runner, Cli blocked, Cli other) {
        other.run("DEBUG SET-DISABLE-DENY-SCRIPTS 1");
        blocked.send("BLPOP list 0");
        other.awaitInfo("blocked_clients", 1);
        runner.send("EVAL", """
                redis.call('lpush', 'list', 'early')
                repeat until redis.call('client', 'list'):find('name=go')
                return redis.call('lpush', 'list', 'late')""", 0);
        awaitBusy(other);
        other.expectError("SCRIPT KILL", "UNKILLABLE");
        other.run("HELLO 2 SETNAME go");
        runner.expectNext(2);
        blocked.expectNext(List.of("list", "late"));
    }

    @Test
    void shutdownEndsAScriptThatHasWrittenAndLogsNoneOfIt(@TempDir Path directory) {
        String[] settings = {IMPATIENT, "appendonly yes", "dir " + directory};
        try (TestServer server = new TestServer(settings)) {
            Cli other = server.connect();
            other.run("SET k before");
            server.connect().send("EVAL", "redis.call('set', 'k', 'half') while true do pcall(error) end", 0);
            awaitBusy(other);
            other.expectError("SHUTDOWN", "BUSY");
            other.send("SHUTDOWN NOSAVE");
            other.expectClosed();
        }
        try (TestServer server = new TestServer(settings)) {
            server.connect().expect("GET k", "before");
        }
    }

    @ServerTest(IMPATIENT)
    void anEndlessScriptDoesNotKeepAnEmbeddedServerFromClosing(TestServer server, Cli runner, Cli other) {
        runner.send("EVAL", "redis.call('set', 'k', 'v') while true do end", 0);
        awaitBusy(other);
        assertTimeoutPreemptively(Duration.ofMinutes(1), server::close);
    }

    private static void awaitBusy(Cli cli) {
        Await.until("the script to be busy", () -> cli.call("PING").text().startsWith("BUSY"));
    }
}

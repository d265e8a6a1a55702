package dev.tazza.script;

import static dev.tazza.script.Scripts.assertFailure;
import static dev.tazza.script.Scripts.library;
import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FunctionsTest {
    @ServerTest
    void functionsShareTheirLibrarysState(Cli cli) {
        cli.send("FUNCTION LOAD", """
                #!LUA name=counter
                local count = 0
                redis.register_function('add', function(keys, args) count = count + args[1] return keys end)
                redis.register_function{
                  function_name = 'read', description = 'The sum', flags = {'no-writes'},
                  callback = function() return count end}
                """.replace("\n", "\r\n"));
        cli.expectNext("counter");
        cli.expect("FCALL add 1 k 5", list("k"));
        cli.expect("FCALL_RO READ 0", 5);
        cli.expectError("FCALL_RO add 0 5", "ERR Can not execute a script with write flag");
        cli.expect(
                "FUNCTION LIST LIBRARYNAME COUNT*",
                list(list(
                        "library_name",
                        "counter",
                        "engine",
                        "LUA",
                        "functions",
                        list(
                                list("name", "add", "description", null, "flags", list()),
                                list("name", "read", "description", "The sum", "flags", list("no-writes"))))));
        cli.expect("FUNCTION DELETE counter", "OK");
        cli.expectError("FCALL read 0", "ERR Function not found");
    }

    @ServerTest
    void aLoadThatFailsChangesNothing(Cli cli) {
        cli.call("FUNCTION LOAD", library("a", "f", "return 1"));
        cli.call("FUNCTION LOAD", library("b", "g", "return 2"));
        Reply before = cli.call("FUNCTION DUMP");
        assertFailure(cli.call("FUNCTION LOAD", library("a", "h", "")), "Library 'a' already exists");
        Map.of(
                        library("a", "G", ""),
                        "Function G already exists",
                        library("a", "f", "(("),
                        "Error compiling function",
                        library("a", "f", "") + " redis.call('ping')",
                        "nonexistent global variable 'call'",
                        library("a", "f", "") + " while true do end",
                        "FUNCTION LOAD timeout",
                        "#!lua name=a\n",
                        "No functions registered",
                        "\u00ef\u00bb\u00bf" + library("a", "f", ""),
                        "byte-order mark")
                .forEach((source, complaint) -> assertFailure(cli.call("FUNCTION LOAD REPLACE", source), complaint));
        assertEquals(before, cli.call("FUNCTION DUMP"));
        cli.expect("FCALL f 0", 1);
    }

    @ServerTest
    void aLargeInterpreterIsFreedWhileTheNextOneWorks(Cli cli) {
        String hoarder =
                "#!lua name=a\nlocal kept = ('x'):rep(2^22) redis.register_function('f', function() return #kept end)";
        for (String mode : List.of("ASYNC", "SYNC", "ASYNC")) {
            cli.call("FUNCTION LOAD", hoarder);
            cli.expect("FCALL f 0", 1 << 22);
            cli.expect("FUNCTION FLUSH " + mode, "OK");
            cli.expectError("FCALL f 0", "ERR Function not found");
        }
        cli.awaitInfo("lazyfreed_objects", 4);
        assertEquals("0", cli.info("lazyfree_pending_objects"));
    }

    @ServerTest
    void restoreFollowsItsPolicy(Cli cli) {
        cli.call("FUNCTION LOAD", library("a", "f", "return 'dumped'"));
        String payload = cli.call("FUNCTION DUMP").text();
        cli.call("FUNCTION LOAD REPLACE", library("a", "f", "return 'newer'"));
        cli.call("FUNCTION LOAD", library("b", "g", "return 'other'"));

        assertFailure(cli.call("FUNCTION RESTORE", payload), "Library a already exists");
        cli.expect("FCALL f 0", "newer");
        cli.call("FUNCTION RESTORE", payload, "REPLACE");
        cli.expect("FCALL f 0", "dumped");
        cli.expect("FCALL g 0", "other");
        cli.call("FUNCTION RESTORE", payload, "FLUSH");
        cli.expectError("FCALL g 0", "ERR Function not found");
        assertEquals("1", cli.info("number_of_functions"));
    }

    @Test
    void theLogHoldsLibrariesAndTheEffectsThatScriptsChoose(@TempDir Path directory) {
        String[] settings = {"appendonly yes", "dir " + directory};
        String drawn;
        try (TestServer server = new TestServer(settings)) {
            Cli cli = server.connect();
            cli.call("FUNCTION LOAD", library("lib", "draw", """
                    redis.call('set', 'drawn', math.random())
                    redis.set_repl(redis.REPL_REPLICA)
                    redis.call('set', 'unlogged', 1)
                    return redis.call('get', 'drawn')"""));
            drawn = cli.call("FCALL draw 0").text();
            cli.run("SET after 1");
        }
        try (TestServer server = new TestServer(settings)) {
            Cli cli = server.connect();
            cli.expect("MGET drawn unlogged after", list(drawn, null, "1"));
            assertNotEquals(drawn, cli.call("FCALL draw 0").text());
            cli.run("DEBUG RELOAD", "FCALL draw 0");
        }
    }
}

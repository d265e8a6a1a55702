package dev.tazza.script;

import static dev.tazza.script.Scripts.assertFailure;
import static dev.tazza.script.Scripts.eval;
import static dev.tazza.script.Scripts.expect;
import static dev.tazza.script.Scripts.expectFailure;
import static dev.tazza.testing.Cli.list;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Digests;
import dev.tazza.bytes.Slice;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.ServerTest;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvalTest {
    private static final String RETURN_1_SHA = "e0e1f9fabfc9d4800c877a703b823ac0578ff8db";

    @ServerTest
    void releasesALockOnlyForItsHolder(Cli cli) {
        String release = "if redis.call('get', KEYS[1]) == ARGV[1] then return redis.call('del', KEYS[1]) end return 0";
        String sha = cli.call("SCRIPT LOAD", release).text();
        cli.run("SET lock mine");
        cli.expect("EVALSHA " + sha + " 1 lock theirs", 0);
        cli.expect("EVALSHA " + sha.toUpperCase(Locale.ROOT) + " 1 lock mine", 1);
        cli.expect("EXISTS lock", 0);
    }

    @ServerTest
    void findsNoTraceOfTheLastScriptInItsArguments(Cli cli) {
        String describe = "local n = 0 for _ in pairs(ARGV) do n = n + 1 end"
                + " return n .. ' ' .. table.concat(ARGV, ',') .. ' ' .. tostring(ARGV.x or getmetatable(ARGV))";
        for (String change : List.of(
                "",
                "ARGV[1] = {}",
                "ARGV[2] = nil",
                "ARGV.x = 1",
                "ARGV[0] = 1",
                "table.insert(ARGV, 1, 'z')",
                "setmetatable(ARGV, {})",
                "error('stop')")) {
            cli.call("EVAL", change, "0", "a", "b");
            assertEquals("2 c,d nil", cli.call("EVAL", describe, "0", "c", "d").text(), change);
            assertEquals("1 e nil", cli.call("EVAL", describe, "0", "e").text(), change);
        }
    }

    @ServerTest
    void speaksValkeysDialectToo(Cli cli) {
        expect(cli, "return server.call('set', 'k', 'v')", "OK");
        cli.call(
                "FUNCTION LOAD",
                "#!lua name=a\nserver.register_function('f', function() return server.call('get', 'k') end)");
        cli.expect("FCALL f 0", "v");
        cli.expectError("SCRIPT SHOW " + RETURN_1_SHA, "NOSCRIPT");
        expect(cli, "return 1", 1);
        cli.expect("SCRIPT SHOW " + RETURN_1_SHA, "return 1");
    }

    @ServerTest
    void anEmptyJsonArrayStaysOneOnRequest(Cli cli) {
        String roundTrip = "return cjson.encode(cjson.decode('[[],{}]'))";
        expect(cli, "cjson.decode_array_with_array_mt(true) " + roundTrip, "[[],{}]");
        expect(cli, roundTrip, "[{},{}]");
    }

    @ServerTest
    void carriesAnyBytesOfAnyLength(Cli cli) {
        Random random = new Random(1);
        for (int length : new int[] {0, 1, 256, 8191, 8192, 8193, 100_000, 3_000_000}) {
            byte[] bytes = new byte[length];
            random.nextBytes(bytes);
            String value = new String(bytes, ISO_8859_1);
            String script = "redis.call('mset', 'k', ARGV[1], 7, 0.5) return redis.call('mget', 'k', '7')";
            assertEquals(list(value, "0.5"), eval(cli, script, value).plain());
            cli.expect("GET k", value);
        }
    }

    @ServerTest
    void passesMoreArgumentsThanOneUnpackCanGive(Cli cli) {
        expect(cli, """
                local function push(rounds, ...)
                  if rounds == 0 then return redis.call('rpush', 'list', ...) end
                  return push(rounds - 1, rounds, 'b', 'c', 'd', ...)
                end
                local items = {}
                for i = 1, 7900 do items[i] = i end
                return push(100, unpack(items))""", 8300);
        cli.expect("LRANGE list 399 400", list("d", "1"));
        cli.expect("LINDEX list -1", "7900");
    }

    @ServerTest
    void printsNumbersInFull(Cli cli) {
        expect(
                cli,
                "return {redis.call('echo', 2^53 - 1), redis.call('echo', 1700000000123.5), redis.call('echo', 1e8)}",
                list("9007199254740991", "1700000000123.5", "100000000"));
    }

    @ServerTest
    void keepsItsDatabaseAndProtocolToItself(Cli cli) {
        cli.run("HSET h f v");
        expect(cli, "redis.setresp(3) return redis.call('hgetall', 'h').map.f", "v");
        expect(cli, "redis.call('select', 1) return redis.call('set', 'k', 'v')", "OK");
        expect(cli, "return redis.call('hgetall', 'h')", list("f", "v"));
        cli.expect("EXISTS k", 0);
    }

    @ServerTest
    void namesTheLineThatFailed(Cli cli) {
        expectFailure(
                cli, "#!lua\n\nreturn redis.call('nope')", "ERR Unknown Redis command called from script script: ");
        expectFailure(cli, "#!lua\r\n\r\nreturn redis.call('get')", ", on @user_script:3.");
        expectFailure(cli, "\nlocal at = string.find(nil)", "ERR user_script:2: bad argument #1 to 'find'");
        expectFailure(cli, "error({})", "ERR unknown error");
        expectFailure(cli, "\u00ef\u00bb\u00bfreturn 1", "byte-order mark");
    }

    @ServerTest
    void countsACommandsErrorOnce(Cli cli) {
        cli.run("SET k v");
        expectFailure(cli, "redis.call('lpush', 'k', 1)", "WRONGTYPE");
        assertEquals("1", cli.info("total_error_replies"));
        assertTrue(cli.info("cmdstat_eval").matches(".*failed_calls=1(,.*)?"));
    }

    @ServerTest
    void readOnlyScriptsCannotWrite(Cli cli) {
        String refusal = "Write commands are not allowed from read-only scripts";
        assertFailure(cli.call("EVAL_RO", "redis.call('set', 'k', 1)", 0), refusal);
        assertFailure(cli.call("EVAL_RO", "redis.call('publish', 'c', 1)", 0), refusal);
        expectFailure(cli, "#!lua flags=no-writes\nredis.call('del', 'k')", refusal);
        assertFailure(cli.call("EVAL_RO", "#!lua\nreturn 1", 0), "with write flag using *_ro command");
        expectFailure(cli, "redis.call('eval', 'return 1', 0)", "not allowed from script");
    }

    @ServerTest
    void obeysTheCallersRules(Cli cli, Cli admin) {
        cli.run("ACL SETUSER app on nopass +eval +get ~app:*", "AUTH app any");
        expect(cli, "return {redis.acl_check_cmd('get', 'app:1'), redis.acl_check_cmd('get', 'k')}", list(1, null));
        admin.expect("ACL LOG", list());
        expectFailure(cli, "redis.call('get', 'k')", "ERR ACL failure in script: No permissions to access a key");
        expectFailure(cli, "redis.call('del', 'app:1')", "User app has no permissions to run the 'del' command");
        expect(admin, "return redis.call('del', 'k')", 0);
    }

    @ServerTest("maxmemory 1")
    void isRefusedForMemoryOnlyBeforeItWrites(Cli cli) {
        expect(cli, "#!lua flags=allow-oom\nreturn redis.call('set', 'k', 'v')", "OK");
        expect(cli, "return redis.call('get', 'k')", "v");
        expectFailure(cli, "redis.call('set', 'k', 1)", "OOM command not allowed");
        expectFailure(cli, "#!lua\nreturn 1", "OOM");

        expect(cli, "redis.call('del', 'k') return redis.call('set', 'k', 2)", "OK");
    }

    @ServerTest
    void evictsOnlyScriptsThatWereNeverLoaded(Cli cli) {
        expect(cli, "return 1", 1);
        cli.expect("SCRIPT LOAD 'return 1'", RETURN_1_SHA);
        for (int i = 2; i <= 511; i++) {
            expect(cli, "return " + i, i);
            expect(cli, "return 2", 2);
        }
        assertEquals("501", cli.info("number_of_cached_scripts"));
        assertEquals("10", cli.info("evicted_scripts"));
        cli.expect(
                "SCRIPT EXISTS " + RETURN_1_SHA + " " + Digests.hex(Digests.sha1(), Slice.of("return 3")), list(1, 0));
        cli.run("SCRIPT FLUSH");
        cli.expectError("EVALSHA " + RETURN_1_SHA + " 0", "NOSCRIPT");
    }

    @Test
    void allElseWorksWhereLuaCannotLoad(@TempDir Path directory) {
        try (ServerProcess server = ServerProcess.tazza(List.of("-Dos.arch=sparcv9"), directory)) {
            Cli cli = server.connect();
            expectFailure(cli, "return 1", "Lua is not available");
            assertFailure(cli.call("FUNCTION LOAD", Scripts.library("a", "f", "")), "Lua is not available");
            cli.run("SCRIPT FLUSH", "SET k v");
            cli.expect("GET k", "v");
        }
    }

    @ServerTest
    void luaStartsOnlyWhenAScriptNeedsIt(Cli cli) {
        cli.run("SCRIPT FLUSH", "FUNCTION FLUSH", "FUNCTION LIST", "FUNCTION DUMP");
        assertEquals("0", cli.info("used_memory_vm_total"));
        expect(cli, "return 1", 1);
        assertNotEquals("0", cli.info("used_memory_lua"));
    }
}

package dev.tazza.script;

import static dev.tazza.script.Scripts.eval;
import static dev.tazza.script.Scripts.expect;
import static dev.tazza.script.Scripts.expectFailure;
import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

class SandboxTest {
    private static final String READ_ONLY = "Attempt to modify a readonly table";

    @ServerTest
    void offersTheseGlobalsAndNoOthers(Cli cli) {
        expect(
                cli,
                """
                local names = {}
                for name in pairs(_G) do names[#names + 1] = name:lower() end
                for name in pairs(os) do names[#names + 1] = 'os' .. name end
                table.sort(names, function(a, b) return a:gsub('_', '') < b:gsub('_', '') end)
                return table.concat(names, ' ')""",
                "argv assert bit cjson cmsgpack collectgarbage coroutine error _g gcinfo getmetatable ipairs keys load "
                        + "loadstring math next os osclock pairs pcall rawequal rawget rawset redis select server"
                        + " setmetatable "
                        + "string struct table tonumber tostring type unpack _version xpcall");
        for (String name : List.of("java", "debug", "package", "require", "io", "getfenv", "setfenv", "newproxy")) {
            expectFailure(cli, "return " + name, "nonexistent global variable '" + name + "'");
            expectFailure(cli, "return loadstring('return " + name + "')()", "nonexistent global variable");
            expectFailure(cli, "return coroutine.wrap(loadstring('return " + name + "'))()", "nonexistent global");
        }
    }

    @ServerTest
    void nothingSharedCanBeChanged(Cli cli) {
        List<String> changes = List.of(
                "%s.x = 1",
                "rawset(%s, 'x', 1)",
                "table.insert(%s, 1)",
                "setmetatable(%s, nil)",
                "getmetatable(%s).__index = {}",
                "select(2, pairs(%s)).x = 1");
        for (String shared : List.of(
                "_G",
                "redis",
                "string",
                "math",
                "cjson",
                "getmetatable('')",
                "getmetatable('').__index",
                "rawget(_G, 'bit')")) {
            changes.forEach(change -> expectFailure(cli, change.formatted(shared), READ_ONLY));
        }
        expectFailure(cli, "error(redis)", "unknown error");
        expect(cli, "return redis.source", null);
    }

    @ServerTest
    void oneScriptsSettingsDoNotReachTheNext(Cli cli) {
        String draw = "return tostring(math.random()) .. math.random()";
        expect(cli, "cjson.encode_number_precision(2) return cjson.encode(3.14159)", "3.1");
        expect(cli, "return cjson.encode(3.14159)", "3.14159");
        Reply seeded = eval(cli, "math.randomseed(7) " + draw);
        assertEquals(seeded, eval(cli, "math.randomseed(7) " + draw));
        eval(cli, "math.randomseed(7)");
        assertNotEquals(seeded, eval(cli, draw));
    }

    @ServerTest
    void bytecodeIsNeverLoaded(Cli cli) {
        String dumped = "local code = string.dump(function() return 1 end) ";
        expect(cli, dumped + "return loadstring(code) == nil", 1);
        expect(cli, dumped + "return load(function() local piece = code code = nil return piece end) == nil", 1);
        expectFailure(cli, eval(cli, dumped + "return code").text(), "Error compiling script");
    }

    @ServerTest
    void aReaderMayCollectGarbageWhileLoading(Cli cli) {
        expect(cli, """
                local pieces, at = {'return ', 'function() error("here") end'}, 0
                local chunk = load(function() collectgarbage() at = at + 1 return pieces[at] end, '=' .. 'named')
                return select(2, pcall(chunk()))""", "named:1: here");
    }

    @ServerTest
    void unpackRefusesRangesThatWouldOverflow(Cli cli) {
        for (String range :
                List.of("-2^31, 2^31 - 1", "0, 2^31 - 1", "-2, 2147483647", "'-2147483648', '2'", "-2^31", "0/0, 5")) {
            expectFailure(cli, "return {unpack({1, 2, 3}, " + range + ")}", "too many results to unpack");
        }
        expect(cli, "return select('#', unpack({}, -2^31, -2^31 + 2))", 3);
        expect(cli, "return {unpack({1, 2, 3}, 2)}", list(2, 3));
        expect(cli, "local t = {} for i = 1, 7999 do t[i] = i end return select('#', unpack(t))", 7999);
        expect(cli, "return {unpack({1, 2, 3}, 2^32, -2^31)}", list());
    }

    @ServerTest
    void manyParametersBeforeVarargsAreSafeAtAnyStackDepth(Cli cli) {
        String parameters = IntStream.range(0, 50).mapToObj(i -> "p" + i + ", ").collect(Collectors.joining());
        expect(cli, """
                local function wide(%s...) return p0, p49, ... end
                local function descend(depth) wide() return depth > 0 and descend(depth - 1) + 1 or 0 end
                local items = {}
                for i = 1, 52 do items[i] = i end
                return {coroutine.wrap(descend)(3000), wide(unpack(items))}""".formatted(parameters), list(3000, 1, 50, 51, 52));
    }

    @ServerTest
    void deepRecursionOfEveryKindIsAnError(Cli cli) {
        expectFailure(cli, "local function f() return 1 + f() end f()", "stack overflow");
        expectFailure(cli, "local function f() return (string.gsub('x', '.', f)) end f()", "stack overflow");
        expectFailure(cli, "local function f() coroutine.wrap(f)() end f()", "stack overflow");
        expectFailure(cli, "return " + "(".repeat(500) + "1" + ")".repeat(500), "too many syntax levels");
        expectFailure(cli, "return ('a'):rep(300000):match(('a?'):rep(300000))", "pattern too complex");
        expectFailure(cli, "cjson.decode_max_depth(2^30) cjson.decode(('['):rep(100000))", "too many nested");
        expectFailure(cli, "local t = {} t[1] = t cjson.encode_max_depth(2^30) cjson.encode(t)", "excessive nesting");
        expectFailure(cli, "cmsgpack.unpack(('\\145'):rep(100000))", "stack overflow");
        assertTrue(eval(cli, "local t = {} t[1] = t return t").toString().contains("reached lua stack limit"));
    }

    /** Here a finalizer has no room to run, and its error must not pass through Java. */
    @ServerTest
    void librariesWorkAtTheEndOfTheCallStack(Cli cli) {
        expect(cli, """
                local text = cjson.encode({('x'):rep(300), {1, 2, {}}})
                local function descend()
                  if not pcall(descend) then
                    for i = 1, 2000 do cjson.decode(text) redis.call('echo', text .. i) end
                  end
                end
                descend()
                return 'back'""", "back");
    }

    @ServerTest("script-max-memory 4mb")
    void memoryIsBoundedHoweverItIsTaken(Cli cli) {
        eval(cli, "redis.call('set', 'big', ('x'):rep(2^20)) redis.call('sadd', 's', ('x'):rep(1000))");
        List<String> gluttons = List.of(
                "local s = 'x' while true do s = s .. s end",
                "local t = {} for i = 1, 1e9 do t[i] = i end",
                "local t = {} while true do t = {t} end",
                "ARGV[1] = 'x' while true do ARGV[1] = ARGV[1] .. ARGV[1] end",
                "collectgarbage('stop') collectgarbage('setpause', 1e6) local s = 'x' while true do s = s .. s end",
                "return ('x'):rep(2^31 - 1)",
                "local s = ('x'):rep(2^20) return s:gsub('.', s)",
                "local t = {} for i = 1, 1e9 do t[i] = redis.call('getrange', 'big', i, -1) end",
                "return redis.call('srandmember', 's', -1e9)",
                "return cmsgpack.unpack('\\221\\0\\16\\0\\0' .. ('\\144'):rep(2^20))",
                "local t = {'x'} for i = 1, 60 do t = {t, t} end return cjson.encode(t)",
                "local t = {} for i = 1, 100 do t[i] = t end return cmsgpack.pack(t)",
                "coroutine.resume(coroutine.create(function() local s = 'x' while true do s = s .. s end end))");
        for (String glutton : gluttons) {
            expectFailure(cli, "pcall(function() " + glutton + " end) return 'survived'", "memory limit");
            assertEquals(
                    1L << 20, eval(cli, "return #ARGV[1]", "x".repeat(1 << 20)).plain());
        }
        expectFailure(cli, "local t = {('x'):rep(1000)} for i = 1, 60 do t = {t, t} end return t", "memory limit");
    }

    @ServerTest("script-max-memory 4mb")
    void garbageDoesNotCountAgainstTheLimit(Cli cli) {
        expect(cli, """
                local kept = ('k'):rep(2^20)
                for i = 1, 50 do local garbage = kept .. i end
                for i = 1, 20000 do coroutine.wrap(function() redis.call('ping') end)() end
                return #kept""", 1 << 20);
    }

    @ServerTest("script-max-memory 4mb")
    void largeEvalScriptsDoNotFillTheInterpreter(Cli cli) {
        for (int i = 0; i < 100; i++) {
            expect(cli, "return #'" + i % 10 + i / 10 + "x".repeat(99_998) + "'", 100_000);
        }
    }
}

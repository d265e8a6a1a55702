package dev.tazza.command.json;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import java.util.List;

class JsonCommandsTest {
    private static final String CAFE = """
            {"name":"Tazza","open":true,"seats":12,"menu":[{"name":"tea","price":2.5},{"name":"bun","price":3}],\
            "staff":{"name":null}}""";

    @ServerTest
    void theDialectOfThePathShapesTheReply(Cli cli) {
        set(cli, CAFE);
        cli.expect("JSON.GET k", CAFE);
        cli.expect("JSON.GET k $..name", "[\"Tazza\",\"tea\",\"bun\",null]");
        cli.expect("JSON.GET k ..name", "\"Tazza\"");
        cli.expect("JSON.GET k menu[1].price", "3");
        cli.expect("JSON.GET k $.nothing", "[]");
        cli.expectError("JSON.GET k .nothing", "ERR Path does not exist");
        cli.expect("JSON.GET k seats .open", "{\"seats\":12,\".open\":true}");
        cli.expect("JSON.GET k seats $.open", "{\"seats\":[12],\"$.open\":[true]}");
        cli.expect("JSON.GET missing $[", null);
        cli.expectError("JSON.GET k $[", "Error occurred at position 2");
        cli.expect("JSON.TYPE k $.*", list("string", "boolean", "integer", "array", "object"));
        cli.expect("JSON.TYPE k menu[0].price", "number");
        cli.expect("JSON.STRLEN k $..name", list(5, 3, 3, null));
        cli.expectError("JSON.STRLEN k seats", "WRONGTYPE wrong type of path value - expected string");
        cli.expect("JSON.OBJKEYS k $.menu[0]", list(list("name", "price")));
        cli.expect("JSON.OBJLEN k", 5);
        cli.expect("JSON.OBJLEN k nothing", null);
        cli.expect("JSON.ARRLEN missing", null);
        cli.expectError("JSON.ARRLEN missing $", "ERR could not perform this operation");
        cli.expect("JSON.RESP k menu[0]", list("{", "name", "tea", "price", "2.5"));
        cli.run("SET text 1");
        cli.expect("JSON.MGET k missing text $.seats", list("[12]", null, null));
        cli.expectError("JSON.GET text", "Existing key has wrong Redis type");
    }

    @ServerTest
    void answersInResp3(Cli cli) {
        set(cli, CAFE);
        cli.run("HELLO 3");
        cli.expect("JSON.TYPE k $.seats", list(list("integer")));
        Reply prices = cli.call("JSON.NUMMULTBY k $..price 2");
        assertEquals(List.of(',', ':'), prices.items().stream().map(Reply::type).toList());
        Reply expanded = cli.call("JSON.GET k FORMAT EXPAND $").item(0).item(0);
        assertEquals('%', expanded.type());
        assertEquals('#', expanded.fields().get("open").type());
        cli.expect("JSON.GET k FORMAT EXPAND1 $.staff $.seats", list(list("{\"name\":null}"), list(12)));
        assertEquals('%', cli.call("JSON.ARRPOP k FORMAT EXPAND $.menu").item(0).type());
    }

    @ServerTest
    void laysTextOut(Cli cli) {
        set(cli, "{\"a\":[1,[],{}],\"b\":\"[,\\\":\"}");
        assertEquals(
                "{|>\"a\":_[|>>1,|>>[],|>>{}|>],|>\"b\":_\"[,\\\":\"|}",
                cli.call("JSON.GET k INDENT > NEWLINE | SPACE _").text());
        set(cli, "[" + "[1],".repeat(2000) + "2]");
        cli.expect("JSON.GET k NEWLINE |", "[|" + "[|1|],|".repeat(2000) + "2|]");
    }

    @ServerTest
    void setsOnlyWhereThePathSaysWhere(Cli cli) {
        cli.expectError("JSON.SET k $.a 1", "ERR new objects must be created at the root");
        cli.expect("JSON.SET k $ {} XX", null);
        cli.expect("JSON.SET k $ {} NX", "OK");
        cli.expect("JSON.SET k $.a [1] XX", null);
        cli.expect("JSON.SET k $.a [1] NX", "OK");
        cli.expect("JSON.SET k $.a [2] NX", null);
        cli.expect("JSON.SET k $.b.c 1", null);
        cli.expectError("JSON.SET k $..b 1", "Err wrong static path");
        cli.expectError("JSON.SET k $.a[1] 1", "ERR array index out of range");
        cli.run("JSON.SET k $.v [0.1,1,3.14159] FPHA FP16", "PEXPIRE k 100000000");
        cli.expect("JSON.GET k", "{\"a\":[1],\"v\":[0.1,1.0,3.14]}");
        cli.expectError("JSON.SET k $.v [70000] FPHA FP16", "value out of range for F16");
        cli.run("JSON.SET k $ 1");
        assertTrue(cli.call("TTL k").integer() > 0);
    }

    @ServerTest
    void overlappingMatchesAreChangedFromTheInsideOut(Cli cli) {
        set(cli, "{\"a\":[{\"a\":[1]},2],\"n\":[5]}");
        cli.expect("JSON.ARRINSERT k $..a 0 0", list(3, 2));
        cli.expect("JSON.NUMINCRBY k $.n[0,0] 1", "[6,7]");
        cli.expect("JSON.GET k", "{\"a\":[0,{\"a\":[0,1]},2],\"n\":[7]}");
        cli.expect("JSON.DEL k $..a", 1);
        cli.expect("JSON.CLEAR k $..*", 1);
        cli.expect("JSON.ARRPOP k n", null);
        cli.expect("JSON.FORGET k n", 1);
        cli.expect("EXISTS k", 0);
    }

    @ServerTest
    void integersStayExact(Cli cli) {
        set(cli, "{\"id\":9007199254740993,\"top\":9223372036854775807,\"u\":18446744073709551614}");
        cli.expect("JSON.NUMINCRBY k id 2", "9007199254740995");
        cli.expect("JSON.NUMINCRBY k u 1", "18446744073709551615");
        cli.expectError("JSON.NUMINCRBY k top 1", "ERR numeric overflow");
        cli.expect("JSON.GET k $[?@==9007199254740996.0]", "[]");
        cli.expect("JSON.NUMINCRBY k u 1", "1.8446744073709552e19");
        cli.expect("JSON.NUMMULTBY k id 0.0", "0.0");
        set(cli, "[-1,2,2.0]");
        cli.expect("JSON.ARRINDEX k $ 2.0", list(2));
        cli.expect("JSON.ARRINDEX k . 2 0 1", -1);
        cli.expect("JSON.NUMPOWBY k $[*] 62", "[1,4611686018427387904,4.611686018427388e18]");
        cli.expectError("JSON.NUMPOWBY k $[1] 4000000000", "ERR numeric overflow");
    }

    @ServerTest
    void aCommandThatFailsAtItsLastMatchChangesNothing(Cli cli) {
        String document = "{\"a\":[1,2],\"b\":[],\"n\":1,\"m\":1e308,\"s\":\"x\"}";
        set(cli, document);
        cli.expectError("JSON.ARRINSERT k $.* 1 0", "ERR index out of bounds");
        cli.expectError("JSON.NUMMULTBY k $.* 10", "ERR result is not a number");
        cli.expectError("JSON.NUMINCRBY k $.n true", "bad input number");
        cli.expectError("JSON.STRAPPEND k $.s 1", "WRONGTYPE");
        cli.expectError("JSON.ARRAPPEND k $.a 1 {", "EOF while parsing an object");
        cli.expectError("JSON.MSET k $.n 2 other $ 1 k $.s nope", "expected value");
        cli.expectError("JSON.MSET k $.n 2 other $.a 1", "ERR new objects");
        cli.expectError("JSON.MSET k $.n 2 other", "ERR wrong number of arguments");
        cli.expect("JSON.GET k", document);
        cli.expect("DBSIZE", 1);
    }

    @ServerTest
    void manySetTakesOneKeyManyTimes(Cli cli) {
        set(cli, "{\"a\":{\"b\":1}}");
        StringBuilder command = new StringBuilder("JSON.MSET k $.a 0 k $.a.b 2");
        for (int i = 0; i < 12; i++) {
            command.append(" other")
                    .append(i)
                    .append(" $ ")
                    .append(i)
                    .append(" k $.n ")
                    .append(i);
        }
        cli.run(command.toString());
        cli.run("JSON.SET s $ [0]", "JSON.MSET s $ 7 s $[0] 1");
        cli.expect("JSON.GET s", "7");
        cli.expect("JSON.MGET k other11 .", list("{\"a\":0,\"n\":11}", "11"));
    }

    @ServerTest
    void depthIsLimitedHoweverItIsReached(Cli cli) {
        String deepest = "[".repeat(128) + "]".repeat(128);
        cli.expectError("JSON.SET k $ [" + deepest + "]", "recursion limit exceeded");
        set(cli, deepest);
        cli.run("DEBUG RELOAD");
        String innermost = "$" + "[0]".repeat(127);
        cli.expectError("JSON.ARRAPPEND k " + innermost + " []", "ERR recursion limit exceeded");
        cli.expectError("JSON.SET k " + innermost + " [[]]", "ERR recursion limit exceeded");
        cli.expectError("JSON.MERGE k " + innermost + " [[]]", "ERR recursion limit exceeded");
        cli.expect("JSON.ARRAPPEND k " + innermost + " 1", list(1));
    }

    @ServerTest
    void workAndGrowthAreLimited(Cli cli) {
        set(cli, "[".repeat(100) + "]".repeat(100));
        cli.expectError("JSON.DEL k $" + "..*".repeat(9), "ERR JSON path needs more work");
        cli.expectError("JSON.GET k $" + "[?@".repeat(65) + "]".repeat(65), "ERR JSON path is nested");
        cli.expectError("JSON.GET k $" + ".a".repeat(140_000), "ERR JSON path is longer");
        set(cli, "[" + "\"\",".repeat(9999) + "\"\"]");
        String large = '"' + "x".repeat(60_000) + '"';
        assertTrue(cli.call("JSON.SET k $[*]", large).isError());
        assertTrue(cli.call("JSON.STRAPPEND k $[*]", large).text().contains("maximum size"));
        cli.expect("JSON.STRLEN k [0]", 0);
        cli.call("JSON.SET k $[0]", large);
        cli.expectError("JSON.GET k $[" + "0,".repeat(20_000) + "0]", "ERR JSON reply exceeds");
    }

    @ServerTest
    void namingALargeDocumentAgainEarnsNoMoreWork(Cli cli) {
        set(cli, "[" + ('"' + "x".repeat(900) + "\",").repeat(100) + "0]");
        cli.expectError("JSON.MGET " + "k ".repeat(2000) + "$..none", "ERR JSON path needs more work");
    }

    @ServerTest("notify-keyspace-events Ed")
    void onlyAChangeIsAnnouncedAndWatched(Cli cli, Cli listener, Cli watcher) {
        set(cli, "{\"on\":true,\"list\":[]}");
        listener.run("PSUBSCRIBE __keyevent@0__:*");
        watcher.run("WATCH k");
        cli.run("JSON.TOGGLE k $.list", "JSON.ARRPOP k $.list", "JSON.DEL k $.no", "JSON.CLEAR k $.list");
        watcher.run("MULTI");
        watcher.expect("EXEC", List.of());
        watcher.run("WATCH k", "MULTI");
        cli.expect("JSON.TOGGLE k on", "false");
        watcher.expect("EXEC", null);
        cli.run("JSON.DEL k");
        listener.expectNext(list("pmessage", "__keyevent@0__:*", "__keyevent@0__:json.toggle", "k"));
        listener.expectNext(list("pmessage", "__keyevent@0__:*", "__keyevent@0__:json.del", "k"));
    }

    @ServerTest
    void aChangeInvalidatesATrackedKey(Cli cli, Cli reader) {
        set(cli, CAFE);
        reader.run("HELLO 3", "CLIENT TRACKING on", "JSON.GET k $.seats");
        cli.run("JSON.NUMINCRBY k $.seats 1");
        reader.expectNext(list("invalidate", list("k")));
    }

    @ServerTest
    void aDocumentThatGrowsInPlaceIsCountedAndEvicted(Cli cli) {
        set(cli, "[" + "0,".repeat(5000) + "0]");
        long before = Long.parseLong(cli.info("used_memory"));
        for (int i = 0; i < 40; i++) {
            cli.call("JSON.ARRAPPEND k $", '"' + "x".repeat(100_000) + '"');
        }
        assertTrue(cli.call("MEMORY USAGE k").integer() > 4_000_000);
        cli.run("CONFIG SET maxmemory " + (before + 2_000_000));
        cli.expectError("JSON.ARRAPPEND k $ 1", "OOM");
        cli.run("CONFIG SET maxmemory-policy allkeys-lru");
        cli.await("EXISTS k", 0);
    }

    @ServerTest
    void passesForTheModule(Cli cli) {
        set(cli, CAFE);
        cli.expect("TYPE k", "ReJSON-RL");
        cli.expect("SCAN 0 TYPE ReJSON-RL", list("0", list("k")));
        assertEquals(
                "ReJSON", cli.call("MODULE LIST").item(1).fields().get("name").text());
        cli.expect("COMMAND GETKEYS JSON.MSET a $ 1 b $ 2", list("a", "b"));
        cli.expect("COMMAND GETKEYS JSON.MGET a b $", list("a", "b"));
        cli.expect("EVAL \"return redis.call('JSON.GET', KEYS[1], '$.seats')\" 1 k", "[12]");
        assertTrue(cli.call("MEMORY USAGE k").integer() < CAFE.length() + 40);
        cli.run("ACL SETUSER u on nopass %R~k +@json", "AUTH u any", "JSON.GET k", "JSON.DEBUG MEMORY k");
        cli.expectError("JSON.DEBUG MEMORY other", "NOPERM");
        cli.expectError("JSON.CLEAR k", "NOPERM");
        cli.expectError("GET k", "NOPERM");
    }

    private static void set(Cli cli, String document) {
        assertEquals("OK", cli.call("JSON.SET k $", document).text());
    }
}

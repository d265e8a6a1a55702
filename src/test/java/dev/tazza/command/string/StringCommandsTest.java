package dev.tazza.command.string;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

class StringCommandsTest {
    @ServerTest
    void returnsWhatWasSet(Cli cli) {
        cli.expect("GET k", null);
        cli.expect("SET k v", "OK");
        cli.expect("get k", "v");
        cli.expect("GET K", null);
    }

    @ServerTest
    void choosesTheEncodingByContent(Cli cli) {
        cli.run("MSET int -12 padded 012 short " + "x".repeat(44) + " long " + "x".repeat(45));
        cli.expect("OBJECT ENCODING int", "int");
        cli.expect("OBJECT ENCODING padded", "embstr");
        cli.expect("OBJECT ENCODING short", "embstr");
        cli.expect("OBJECT ENCODING long", "raw");
        cli.expect("APPEND int 3", 4);
        cli.expect("OBJECT ENCODING int", "raw");
        cli.expect("INCR int", -122);
        cli.expect("OBJECT ENCODING int", "int");
    }

    @ServerTest
    void setHonoursItsConditions(Cli cli) {
        cli.expect("SET k a XX", null);
        cli.expect("SET k a NX GET", null);
        cli.expect("SET k b NX GET", "a");
        cli.expect("SET k c XX GET", "a");
        cli.expectError("SET k d NX XX", "ERR syntax error");
        cli.expectError("SET k d EX 0", "ERR invalid expire time in 'set' command");
        cli.expect("GETDEL k", "c");
        cli.expect("EXISTS k", 0);
    }

    @ServerTest
    void onlyAReplacementDropsTheExpiry(Cli cli) {
        cli.run("SET k 1 EX 100", "INCR k", "INCRBYFLOAT k 0.5", "APPEND k 0", "SETRANGE k 0 3", "SET k v KEEPTTL");
        cli.expect("TTL k", 100);
        cli.expect("GETEX k PX 5", "v");
        cli.expect("PTTL k", 5);
        cli.expect("GETSET k w", "v");
        cli.expect("TTL k", -1);
    }

    @ServerTest
    void takesAnyNumberOfKeys(Cli cli) {
        List<String> keys = IntStream.range(0, 300).mapToObj(i -> "key" + i).toList();
        cli.call("MSET", keys.stream().flatMap(key -> Stream.of(key, key)).toArray());
        assertEquals(keys, cli.call("MGET", keys.toArray()).texts());
        cli.expect("MSETNX new 1 key299 2", 0);
        assertEquals(300, cli.call("DEL new", keys.toArray()).integer());
    }

    @ServerTest
    void aFailedIncrementChangesNothing(Cli cli) {
        cli.run("SET k 9223372036854775807");
        cli.expectError("INCR k", "ERR increment or decrement would overflow");
        cli.expect("GET k", "9223372036854775807");
        cli.expectError("INCRBYFLOAT new inf", "ERR increment would produce NaN or Infinity");
        cli.expect("EXISTS new", 0);
    }

    @ServerTest
    void keepsItsBytesAsAStringGrows(Cli cli) {
        StringBuilder expected = new StringBuilder();
        for (int i = 0; i < 40; i++) {
            String piece = Integer.toString(i).repeat(i * i);
            assertEquals(
                    expected.append(piece).length(), cli.call("APPEND k", piece).integer());
        }
        cli.run("SETRANGE k " + (expected.length() + 3) + " end");
        cli.expect("GET k", expected + "\0\0\0end");
    }

    @ServerTest("proto-max-bulk-len 1mb")
    void refusesToGrowPastTheLimit(Cli cli) {
        cli.expectError("SETRANGE k 1048576 x", "ERR string exceeds maximum allowed size");
        cli.expectError("SETRANGE k 9223372036854775807 x", "ERR string exceeds maximum allowed size");
        cli.expectError("SETBIT k 8388608 1", "ERR bit offset is not an integer or out of range");
        cli.expect("EXISTS k", 0);
        cli.expect("SETRANGE k 1048575 x", 1048576);
        cli.expectError("APPEND k x", "ERR string exceeds maximum allowed size");
        cli.expectError("LCS k k", "ERR Insufficient memory");
    }

    @ServerTest
    void findsWhatTwoStringsShare(Cli cli) {
        cli.run("MSET a espresso b express");
        cli.expect("LCS a b", "epress");
        cli.expect("LCS a missing LEN", 0);
        cli.expect(
                "LCS a b IDX MINMATCHLEN 2 WITHMATCHLEN",
                List.of("matches", List.of(List.of(List.of(2, 6), List.of(2, 6), 5)), "len", 6));
    }

    @ServerTest
    void leavesOtherTypesAlone(Cli cli) {
        cli.run("HSET h f v");
        for (String line : List.of(
                "GET h",
                "SET h v GET",
                "GETDEL h",
                "GETEX h EX 1",
                "INCR h",
                "APPEND h x",
                "SETBIT h 0 1",
                "PFADD h x")) {
            cli.expectError(line, "WRONGTYPE");
        }
        cli.expect("MGET h", Cli.list((Object) null));
        cli.expect("HGET h f", "v");
        cli.expect("SET h v", "OK");
        cli.expect("TYPE h", "string");
    }
}

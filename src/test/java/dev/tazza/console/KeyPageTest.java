package dev.tazza.console;

import static dev.tazza.console.Visitor.at;
import static dev.tazza.console.Visitor.each;
import static dev.tazza.console.Visitor.items;
import static dev.tazza.console.Visitor.number;
import static dev.tazza.console.Visitor.text;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.tazza.testing.Cli;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class KeyPageTest {
    private final Visitor visitor = new Visitor();
    private final Cli cli = visitor.cli;

    /** Returns the names of the keys. */
    static List<String> storeEveryKind(Visitor visitor) {
        Cli cli = visitor.cli;
        cli.run("CONFIG SET list-compress-depth 1", "SET int 7 EX 1000", "SET embstr hello", "SET empty \"\"");
        cli.run("SETBIT bitmap 9000 1", "PFADD hll a b c", "GEOADD geo 13.36 38.11 Palermo 15.08 37.5 Catania");
        cli.run("SET chunked " + "é".repeat(140_000), "RPUSH listpack a 1", "SADD intset 1 70000", "SADD set a");
        cli.run("HSET hash a 1 b 2", "HEXPIRE hash 1000 FIELDS 1 a", "XGROUP CREATE drained g 0 MKSTREAM");
        cli.run("ARSET far 18446744073709551614 last", "RPUSH plain a " + "x".repeat(20_000) + " b");
        visitor.repeat(3000, "'RPUSH', 'quicklist', 'element ' .. i");
        visitor.repeat(600, "'XADD', 'stream', i .. '-1', 'n', i");
        visitor.repeat(130, "'ARSET', 'array', i * i, i");
        visitor.repeat(400, "'BF.ADD', 'bloom', i");
        cli.run("JSON.SET json $ {}", "JSON.SET scalar $ 1", "JSON.SET hollow $ []");
        visitor.repeat(600, "'JSON.SET', 'json', '$.m' .. i, '[' .. i .. ']'");
        for (int size : new int[] {600, 2500}) {
            visitor.repeat(size, "'HSET', 'hash" + size + "', 'f' .. i, i");
            visitor.repeat(size, "'SADD', 'set" + size + "', 'm' .. i");
            visitor.repeat(size, "'ZADD', 'zset" + size + "', i, 'm' .. i");
        }
        return cli.call("KEYS *").texts().stream().sorted().toList();
    }

    @AfterEach
    void close() {
        visitor.close();
    }

    @Test
    void everyKindIsDrawnAndAgreesWithTheCommands() {
        for (String key : storeEveryKind(visitor)) {
            JsonObject page = page(key);
            assertEquals(cli.call("OBJECT ENCODING " + key).text(), text(page, "row.storage.encoding"), key);
            assertEquals(cli.call("MEMORY USAGE " + key).integer(), number(page, "row.storage.bytes"), key);
        }
        Map.of(
                        "bitmap", "Bytes Bitmap",
                        "hll", "Bytes Registers",
                        "geo", "Bytes Geo",
                        "quicklist", "Chain Bytes",
                        "hash600", "Bytes",
                        "set2500", "Dict",
                        "zset2500", "SkipList Dict",
                        "stream", "Tree Bytes",
                        "json", "Tree",
                        "bloom", "Chain Bitmap")
                .forEach((key, kinds) ->
                        assertEquals("Bytes " + kinds, String.join(" ", each(page(key), "drawings", "kind")), key));
        assertEquals(
                List.of("open", "compressed"),
                each(page("quicklist"), "drawings.1.figure.links", "form").subList(0, 2).stream()
                        .map(form -> form.replace("bare", "open"))
                        .toList());
        assertEquals("4 bytes", text(page("intset"), "drawings.1.figure.parts.0.reading.text"));
        assertEquals(3, number(page("hll"), "drawings.2.figure.estimate"));
        assertEquals(
                items(visitor.call("GET session"), "types").size(),
                each(visitor.call("GET keys"), "keys", "type").stream()
                        .distinct()
                        .count());
    }

    @Test
    void windowsCoverAValueExactlyOnce() {
        storeEveryKind(visitor);
        assertEquals(cli.call("LRANGE quicklist 0 -1").texts(), column("quicklist", 1));
        assertEquals(IntStream.rangeClosed(1, 600).mapToObj(i -> i + "-1").toList(), column("stream", 0));
        assertEquals(IntStream.rangeClosed(1, 130).mapToObj(i -> "" + i * i).toList(), column("array", 0));
        assertEquals(IntStream.rangeClosed(1, 600).mapToObj(i -> "[" + i + "]").toList(), column("json", 3));
        for (int size : new int[] {600, 2500}) {
            assertEquals(cli.call("ZRANGE zset" + size + " 0 -1").texts(), column("zset" + size, 1));
            assertEquals(sorted(cli.call("HKEYS hash" + size).texts()), sorted(column("hash" + size, 0)));
            assertEquals(sorted(cli.call("SMEMBERS set" + size).texts()), sorted(column("set" + size, 0)));
        }
        cli.run("EVAL \"return redis.call('SET', 'euros', string.rep(string.char(226, 130, 172), 50000))\" 0");
        assertEquals("€".repeat(50_000), String.join("", column("euros", 0)));
        assertEquals("00".repeat(1125) + "80", String.join("", column("bitmap", 0)));
    }

    @Test
    void lookingLeavesNoTrace() {
        List<String> keys = storeEveryKind(visitor);
        cli.run("DEBUG SET-ACTIVE-EXPIRE 0", "SET gone 1 PX 5", "HPEXPIRE hash 5 FIELDS 1 b");
        visitor.server.advanceMillis(100_000);
        List<Object> before = state(keys);
        cli.run("CONFIG RESETSTAT");

        keys.forEach(this::page);
        assertEquals(keys, visitor.search("*", ""));
        assertEquals(404, visitor.request("GET key", "key", "gone").status());
        assertEquals(List.of("a"), column("hash", 0));
        assertEquals(keys.size(), number(visitor.analyze(), "root.keys"));
        JsonElement info = at(visitor.call("GET overview"), "info");

        for (String field : List.of("keyspace_hits", "keyspace_misses", "expired_keys", "total_connections_received")) {
            assertEquals(0, number(info, field), field);
        }
        assertEquals(1, number(info, "total_commands_processed"));
        assertEquals(before, state(keys));
    }

    @Test
    void aRehashIsDrawnAndLookingDoesNotAdvanceIt() {
        visitor.repeat(5000, "'SADD', 's', 'm' .. i");
        for (int round = 0; items(page("s"), "drawings.1.figure.tables").size() == 1; round++) {
            assertTrue(round < 1000);
            visitor.repeat(1, "'SADD', 's', '" + round + ":' .. i");
        }
        JsonElement dict = at(page("s"), "drawings.1.figure");
        assertTrue(number(dict, "tables.1.homes") > number(dict, "tables.0.homes"));
        assertEquals(number(dict, "size"), column("s", 0).size());
        assertEquals(dict, at(page("s"), "drawings.1.figure"));
    }

    @Test
    void lookingAddsToNoFrequency() {
        cli.run("CONFIG SET maxmemory-policy allkeys-lfu lfu-log-factor 0", "SET a 1");
        long before = cli.call("OBJECT FREQ a").integer();
        assertEquals(-1, number(page("a"), "row.storage.idleSeconds"));
        cli.expect("OBJECT FREQ a", before);
    }

    @Test
    void binaryNamesLeadToTheirKeys() {
        cli.call(List.of("MSET", "a\0\u00ff\\*", "1", "", "2", "a\\x00", "3", "k".repeat(5000), "4"));
        assertEquals(List.of("a\\\\x00", "a\\x00\\xff\\\\*"), visitor.search("a*", "string"));
        assertEquals(List.of("a\\x00\\xff\\\\*"), visitor.search("a\\x00*", ""));
        assertEquals(List.of(), visitor.search("a*", "hash"));
        assertEquals(List.of("1"), column("a\\x00\\xff\\\\*", 0));
        assertEquals(List.of("2"), column("", 0));
        assertEquals(List.of("3"), column("a\\\\x00", 0));
        assertTrue(at(visitor.call("GET keys", "match", "k*"), "keys.0.key.cut").getAsBoolean());
    }

    @Test
    void aPageSaysHowNearTheKeyIsToItsThresholds() {
        cli.run("CONFIG SET hash-max-listpack-entries 2", "HSET h a 12345 b 2");
        assertEquals(List.of("2", "5"), each(page("h"), "outlook.thresholds", "now"));
        assertEquals(List.of("2", "64"), each(page("h"), "outlook.thresholds", "limit"));
        cli.run("HSET h c 3");
        assertTrue(text(page("h"), "outlook.summary").startsWith("It is past"));
        cli.run("HDEL h c");
        assertTrue(text(page("h"), "outlook.summary").startsWith("It would fit"));
        visitor.repeat(3000, "'HSET', 'h', i, i");
        assertNull(at(page("h"), "outlook.thresholds.1.now"));
    }

    private JsonObject page(String key) {
        return visitor.call("GET key", "key", key);
    }

    private List<String> column(String key, int column) {
        List<String> cells = new ArrayList<>();
        for (String from = ""; from != null; ) {
            JsonObject page = visitor.call("GET key", "key", key, "from", from);
            cells.addAll(each(page, "contents.rows", column + ".text"));
            from = text(page, "contents.next");
        }
        return cells;
    }

    private List<Object> state(List<String> keys) {
        List<Object> state = new ArrayList<>(List.of(cli.call("DBSIZE").integer()));
        for (String key : keys) {
            state.add(cli.call("OBJECT IDLETIME " + key).integer());
            state.add(cli.call("MEMORY USAGE " + key).integer());
        }
        return state;
    }

    private static List<String> sorted(List<String> texts) {
        return texts.stream().sorted().toList();
    }
}

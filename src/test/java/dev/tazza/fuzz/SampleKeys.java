package dev.tazza.fuzz;

import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A few keys of every type in every encoding, small enough to digest after each command. */
final class SampleKeys {
    /** Under these, twelve elements are too many for a compact encoding. */
    static final List<String> THRESHOLDS = List.of(
            "hash-max-listpack-entries 8",
            "list-max-listpack-size 4",
            "hll-sparse-max-bytes 40",
            "list-compress-depth 1",
            "set-max-intset-entries 8",
            "set-max-listpack-entries 8",
            "zset-max-listpack-entries 8",
            "stream-node-max-entries 2");

    private static final List<String> STRINGS = List.of("int", "embstr", "raw", "empty", "top");

    private static final Map<String, List<String>> BY_GROUP = new TreeMap<>(Map.ofEntries(
            Map.entry("string", STRINGS),
            Map.entry("bitmap", STRINGS),
            Map.entry("hyperloglog", List.of("sparse", "dense")),
            Map.entry("list", List.of("list", "quicklist")),
            Map.entry("set", List.of("intset", "set", "set-table")),
            Map.entry("hash", List.of("hash", "hash-timed", "hash-table")),
            Map.entry("sorted-set", List.of("zset", "skiplist", "places")),
            Map.entry("geo", List.of("places", "skiplist")),
            Map.entry("json", List.of("json", "json-large")),
            Map.entry("bloom", List.of("filter", "filter-full")),
            Map.entry("stream", List.of("stream", "stream-empty", "stream-full"))));

    static final List<String> ALL = Stream.concat(
                    BY_GROUP.values().stream().flatMap(List::stream), Stream.of("missing"))
            .distinct()
            .toList();

    private static final String TWELVE = "a b c 1 2 3 d e f g h " + "i".repeat(70);

    private static final List<String> COMMANDS = List.of(
            "FLUSHALL",
            "MSET int 7 embstr a empty \"\" top 9223372036854775807",
            "SET raw " + "raw".repeat(30) + " EX 1000",
            "PFADD sparse a b c",
            "PFADD dense " + TWELVE,
            "RPUSH list a 1 b",
            "RPUSH quicklist " + TWELVE,
            "SADD intset 1 2 3",
            "SADD set a b 1",
            "SADD set-table " + TWELVE,
            "HSET hash a 1 b 9223372036854775807 c text",
            "HSET hash-timed a 1 b 2 c 3",
            "HSET hash-table " + TWELVE.replace(" ", " 1 ") + " 1",
            "HEXPIRE hash-timed 1000 FIELDS 2 a c",
            "HEXPIRE hash-table 1000 FIELDS 2 a c",
            "ZADD zset -inf a 1 b inf c",
            "ZADD skiplist 1e308 " + TWELVE.replace(" ", " 2 "),
            "GEOADD places 1 2 a 2 1 b 180 85 c -180 -85 1",
            "XADD stream 1-1 a 1",
            "XADD stream 2-0 a 2",
            "XADD stream 3-0 b 3",
            "XADD stream 4-0 a 4",
            "XGROUP CREATE stream group 0",
            "XREADGROUP GROUP group consumer COUNT 3 STREAMS stream >",
            "XDEL stream 2-0",
            "XGROUP CREATE stream-empty group $ MKSTREAM",
            "XADD stream-full 18446744073709551615-18446744073709551615 a 1",
            "XGROUP CREATE stream-full group 0",
            "JSON.SET json $ '{\"a\":[1,2.5,\"x\",true],\"b\":{\"a\":null}}'",
            "JSON.SET json-large $ [" + "[1,2,3],".repeat(600) + "0]",
            "BF.INSERT filter CAPACITY 4 ITEMS " + TWELVE,
            "BF.INSERT filter-full CAPACITY 2 NONSCALING ITEMS a b",
            "FUNCTION LOAD REPLACE \"#!lua name=library\\nredis.register_function{function_name='echo', "
                    + "flags={'no-writes'}, callback=function(keys, arguments) return arguments end}\"");

    private SampleKeys() {}

    /** The keys that the commands of a group work on. */
    static List<String> of(String group) {
        return BY_GROUP.getOrDefault(group, ALL);
    }

    /** Replaces whatever the server holds. */
    static void fill(Cli cli) {
        cli.sendRaw(COMMANDS.stream().map(line -> Cli.encode(Cli.words(line))).collect(Collectors.joining()));
        for (String line : COMMANDS) {
            Reply reply = cli.read();
            assertFalse(reply.isError(), () -> line + " answered " + reply);
        }
    }
}

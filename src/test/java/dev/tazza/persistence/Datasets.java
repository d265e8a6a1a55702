package dev.tazza.persistence;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Product;
import dev.tazza.testing.Reply;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Data of every type in every encoding, and a way to compare two servers that relies on neither's internals. */
public final class Datasets {
    /** In the year 2100. */
    public static final long FAR_MILLIS = 4_102_444_800_000L;

    private Datasets() {}

    /** Fills databases 0 and 3 with what Redis 7.0 can hold. With a {@code size} of 600 no collection stays compact. */
    public static void fill(Cli cli, int size) {
        cli.run(
                "SELECT 3",
                "SET elsewhere here",
                "SELECT 0",
                "SET empty \"\"",
                "SET binary \"\\x00\\xff\\r\\n\"",
                "SET padded 007");
        for (long number : new long[] {0, -128, 127, 128, -32768, 32768, Integer.MIN_VALUE, 1L << 31, Long.MIN_VALUE}) {
            cli.run("SET number" + number + " " + number, "RPUSH list:numbers " + number, "SADD set:wide " + number);
        }
        cli.run(
                "SET expiring soon PXAT " + FAR_MILLIS,
                "SET repetitive " + "ab".repeat(size),
                "SETBIT sparse " + size * 4000 + " 1",
                "PFADD visitors a b c",
                "GEOADD places 13.36 38.11 palermo",
                "RPUSH list:small a 1 \"\"",
                "SADD set:narrow 1 2 3",
                "SADD set:small a b 3",
                "HSET hash:small a 1 2 b",
                "ZADD zset:small -inf low 0.1 tenth 3 three 1e100 vast inf high",
                "PEXPIREAT hash:small " + FAR_MILLIS);
        add(cli, "RPUSH list:large", size, i -> List.of("element-" + i + "-".repeat(i % 40)));
        add(cli, "SADD set:large", size, i -> List.of("member-" + i));
        add(cli, "SADD set:numbers", size, i -> List.of(Integer.toString(i * 1000)));
        add(cli, "HSET hash:large", size, i -> List.of("field-" + i, Integer.toString(i * i)));
        add(cli, "ZADD zset:large", size, i -> List.of(Double.toString(i % 7 * 0.3), "member-" + i));
        cli.run(
                "HSET hash:long field " + "v".repeat(100),
                "ZADD zset:long 1 " + "m".repeat(100),
                "SADD set:long " + "m".repeat(100));
        fillStreams(cli, size);
        cli.call("SET noise", noise(size * 200, size));
    }

    /** Adds what needs Redis 7.4. */
    public static void addFieldExpiry(Cli cli) {
        cli.run(
                "HSET timed:small a 1 b 2 c 3",
                "HPEXPIREAT timed:small " + FAR_MILLIS + " FIELDS 2 a c",
                "HSET timed:long a " + "v".repeat(100) + " b 2 c 3",
                "HPEXPIREAT timed:long " + FAR_MILLIS + " FIELDS 1 a",
                "HPEXPIREAT timed:long " + (FAR_MILLIS + 5) + " FIELDS 1 b");
    }

    /** Adds what needs Redis 8.8: arrays, and a stream with idempotent producers and a released entry. */
    public static void addWhatOnlyRedisHolds(Cli cli) {
        cli.run(
                "ARSET array 3 7 -9223372036854775808 1.5 2.0 -0.0 0.1 1e3 short \"\" " + "long".repeat(100),
                "ARMSET array 5000 far 18446744073709551614 farthest",
                "ARRING array:ring 3 a b c d",
                "XADD stream:recent IDMP shop order-1 * item cup",
                "XADD stream:recent IDMP shop order-2 * item pot",
                "XCFGSET stream:recent IDMP-DURATION 86400",
                "XADD stream:recent IDMP shop order-3 * item jug",
                "XGROUP CREATE stream:recent packers 0",
                "XREADGROUP GROUP packers ann STREAMS stream:recent >");
        cli.call(
                "XNACK stream:recent packers FAIL IDS 1",
                cli.call("XRANGE stream:recent - +").item(0).item(0).text());
    }

    /**
     * Writes that are newer than Redis 7.0, or that are passed on in another form, in the syntax of {@code product}.
     * They build on {@link #fill}, and each {@code round} changes something.
     */
    public static String[] recentWrites(Product product, int round) {
        String shared = """
                HSETEX session:# EX 100000 FIELDS 4 a 1 b 2 c 3 d 4
                HSETEX session:# FXX KEEPTTL FIELDS 1 a 5
                HSETEX session:# FNX PX 100000000 FIELDS 1 e 6
                HINCRBYFLOAT session:# a 0.25
                HINCRBY session:# e 1
                HGETEX session:# PERSIST FIELDS 1 b
                HGETEX session:# EX 200000 FIELDS 1 c
                HGETDEL session:# FIELDS 1 d
                HEXPIRE hash:large 300000 NX FIELDS 2 field-# missing
                HEXPIRE hash:large 0 FIELDS 1 field-1#
                MSETEX 2 first:# 1 second:# 2 NX EX 100000
                MSETEX 1 second:# 3 KEEPTTL
                SET first:# 2 IFEQ 1 KEEPTTL
                SET lock:# mine
                XADD stream MAXLEN ~ 1000 * round #
                XREADGROUP GROUP readers reader-# COUNT 2 STREAMS stream >
                XREADGROUP GROUP readers late-# STREAMS stream 0
                XAUTOCLAIM stream readers claimer-# 0 0 COUNT 1
                SPOP set:large 2
                """;
        String own = product == Product.VALKEY ? """
                DELIFEQ lock:# mine
                """ : """
                DELEX lock:# IFEQ mine
                SET first:# 3 IFNE 1
                INCREX hits:# BYINT 5 EX 100000
                BITOP DIFF bits:# binary padded
                ZUNIONSTORE counted:# 2 zset:small zset:long AGGREGATE COUNT
                ARINSERT array inserted-#
                ARRING array:ring 3 #
                XADD stream:recent IDMPAUTO till * round #
                XDELEX stream DELREF IDS 1 3#-#
                XACKDEL stream readers KEEPREF IDS 1 2-2
                """;
        return (shared + own).replace("#", Integer.toString(round)).lines().toArray(String[]::new);
    }

    public static String noise(int length, long seed) {
        byte[] bytes = new byte[length];
        new SplittableRandom(seed).nextBytes(bytes);
        return new String(bytes, ISO_8859_1);
    }

    /** Every key of the first four databases, with its expiry and content. Leaves database 0 selected. */
    public static Map<String, Object> contents(Cli cli) {
        Map<String, Object> contents = new TreeMap<>();
        for (int db = 3; db >= 0; db--) {
            cli.run("SELECT " + db);
            for (String key : cli.call("KEYS *").texts()) {
                contents.put(
                        db + "/" + key, List.of(cli.call("PEXPIRETIME", key).integer(), contentOf(cli, key)));
            }
        }
        return contents;
    }

    public static void assertContents(Map<String, Object> expected, Cli cli) {
        Map<String, Object> actual = contents(cli);
        assertEquals(expected.keySet(), actual.keySet());
        expected.forEach((key, content) -> assertEquals(content, actual.get(key), key));
    }

    public static void rewriteLog(Cli cli) {
        cli.expect("BGREWRITEAOF", "Background append only file rewriting started");
        cli.awaitInfo("aof_rewrite_in_progress", 0);
    }

    public static void saveInBackground(Cli cli) {
        cli.expect("BGSAVE", "Background saving started");
        cli.awaitInfo("rdb_bgsave_in_progress", 0);
    }

    /** The names in a directory. */
    public static Set<String> names(Path directory) {
        return Set.of(directory.toFile().list());
    }

    public static void add(Cli cli, String command, int count, IntFunction<List<String>> element) {
        Object[] words = IntStream.range(0, count)
                .mapToObj(element)
                .flatMap(List::stream)
                .toArray();
        assertEquals(count, cli.call(command, words).integer());
    }

    private static void fillStreams(Cli cli, int size) {
        for (int i = 1; i <= size / 4 + 6; i++) {
            cli.run("XADD stream " + i + "-" + i % 3 + " " + (i % 5 == 0 ? "other" : "field") + " value-" + i);
        }
        cli.run(
                "XGROUP CREATE stream readers 0",
                "XGROUP CREATE stream idlers $",
                "XGROUP CREATECONSUMER stream idlers nobody",
                "XREADGROUP GROUP readers ann COUNT 3 STREAMS stream >",
                "XREADGROUP GROUP readers bob COUNT 2 STREAMS stream >",
                "XACK stream readers 1-1",
                "XDEL stream 6-0",
                "XGROUP CREATE stream:empty waiting 0 MKSTREAM");
    }

    private static Object contentOf(Cli cli, String key) {
        return switch (cli.call("TYPE", key).text()) {
            case "string" -> cli.call("GET", key).text();
            case "list" -> cli.call("LRANGE", key, 0, -1).texts();
            case "set" -> new TreeSet<>(cli.call("SMEMBERS", key).texts());
            case "hash" -> hashContent(cli, key);
            case "array" -> List.of(cli.call("ARSCAN", key, 0, Long.toUnsignedString(-2)), cli.call("ARNEXT", key));
            case "zset" -> scoredMembers(cli.call("ZRANGE", key, 0, -1, "WITHSCORES"));
            default -> streamContent(cli, key);
        };
    }

    /** Redis 7.0 refuses the question about expiry, which no field has there. */
    private static List<Object> hashContent(Cli cli, String key) {
        Map<String, Reply> fields = new TreeMap<>(cli.call("HGETALL", key).fields());
        List<String> question =
                new ArrayList<>(List.of("HPEXPIRETIME", key, "FIELDS", Integer.toString(fields.size())));
        question.addAll(fields.keySet());
        Reply times = cli.call(question);
        return List.of(fields, times.isError() ? Collections.nCopies(fields.size(), -1L) : times.plain());
    }

    /** Versions print the same score with different numbers of digits. */
    private static List<String> scoredMembers(Reply reply) {
        return reply.fields().entrySet().stream()
                .map(member -> member.getKey() + "="
                        + Double.parseDouble(member.getValue().text().replace("inf", "Infinity")))
                .toList();
    }

    private static List<Object> streamContent(Cli cli, String key) {
        Map<String, Reply> info =
                cli.call("XINFO STREAM", key, "FULL", "COUNT", 0).fields();
        List<Object> content = new ArrayList<>();
        for (String field :
                List.of("length", "last-generated-id", "max-deleted-entry-id", "entries-added", "entries")) {
            content.add(info.get(field).plain());
        }
        // Only some servers report these, and then as zero for a stream that has no producers.
        for (String field : List.of("pids-tracked", "iids-tracked")) {
            content.add(info.containsKey(field) ? info.get(field).integer() : 0);
        }
        for (Reply group : info.get("groups").items()) {
            for (String field : List.of("name", "last-delivered-id", "entries-read", "pending")) {
                content.add(group.fields().get(field).plain());
            }
            group.fields()
                    .get("consumers")
                    .items()
                    .forEach(consumer ->
                            content.add(consumer.fields().get("name").text()));
        }
        return content;
    }
}

package dev.tazza.persistence.rdb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.tazza.bytes.Slice;
import dev.tazza.fuzz.ServerTarget;
import dev.tazza.persistence.Fixtures;
import dev.tazza.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The input is sealed with a sound checksum and given to RESTORE. A value that is taken has to bear every kind of use,
 * and to load again after each change: one that did not would keep the server from starting.
 */
public final class RestoreTarget extends ServerTarget {
    private static final int FOOTER_BYTES = 10;

    private static final Map<String, List<String>> USES = Map.of(
            "string", List.of("APPEND k x", "BITCOUNT k"),
            "list", List.of("SORT k ALPHA", "LINSERT k AFTER a 7", "LSET k -1 last", "LREM k -1 a", "LTRIM k 1 -2"),
            "set", List.of("SRANDMEMBER k -3", "SINTER k k", "SADD k 9", "SADD k x", "SREM k 1 cup", "SPOP k 100"),
            "hash",
                    List.of(
                            "HRANDFIELD k 2",
                            "HTTL k FIELDS 1 a",
                            "HEXPIRE k 9 FIELDS 1 b",
                            "HSET k a z",
                            "HDEL k a c"),
            "zset", List.of("ZRANGE k +inf -inf BYSCORE REV", "ZRANGEBYLEX k - +", "ZINCRBY k 1 a", "ZPOPMAX k 2"),
            "ReJSON-RL", List.of("JSON.RESP k", "JSON.NUMINCRBY k $..* 1", "JSON.ARRPOP k $..*", "JSON.DEL k $.*[0]"),
            "MBbloom--", List.of("BF.INFO k", "BF.MADD k x y z", "BF.SCANDUMP k 1"),
            "array",
                    List.of(
                            "ARGETRANGE k 0 9",
                            "ARLASTITEMS k 9",
                            "AROP k 0 9 SUM",
                            "ARINSERT k x",
                            "ARRING k 3 y",
                            "ARDELRANGE k 0 1"),
            "stream",
                    List.of(
                            "XINFO STREAM k FULL",
                            "XINFO GROUPS k",
                            "XINFO CONSUMERS k bar",
                            "XREVRANGE k + -",
                            "XPENDING k bar",
                            "XREADGROUP GROUP bar ann STREAMS k 0",
                            "XREADGROUP GROUP bar bob STREAMS k >",
                            "XAUTOCLAIM k bar cy 0 0",
                            "XADD k * drink tea",
                            "XDEL k 2-0 1-0",
                            "XGROUP DELCONSUMER k bar cy",
                            "XTRIM k MAXLEN 1"));

    public RestoreTarget(Path directory) {
        super(directory);
    }

    /** The values of the fixtures, which cover every current encoding, and the layouts of old versions. */
    @Override
    public List<String> seeds() {
        Set<String> seeds = new TreeSet<>(LegacyValues.ALL.values());
        Slice.of(Fixtures.read("commands.txt")).toString().lines().forEach(this::prepare);
        Stream.of(
                        "SELECT 0",
                        "ARMSET array 0 a 1 7 5000 far",
                        "ARSEEK array 2",
                        "JSON.SET document $ [[1,2.5],{},null]",
                        "BF.INSERT filter CAPACITY 2 ITEMS a b c",
                        "COPY stream nacked",
                        "XNACK nacked bar FAIL IDS 1 1-1",
                        "XADD nacked IDMP till order * drink tea")
                .forEach(this::prepare);
        for (String key : server.call("KEYS *").texts()) {
            String payload = server.call("DUMP", key).text();
            seeds.add(payload.substring(0, payload.length() - FOOTER_BYTES));
        }
        seeds.add(JsonCodecTest.value(RdbType.JSON_CBOR, JsonCodecTest.CBOR)
                .bytes()
                .toString());
        return List.copyOf(seeds);
    }

    @Override
    public boolean accepts(String input) {
        RdbOutput out = new RdbOutput(false);
        out.writeRaw(Slice.of(input));
        Envelope.seal(out, RdbVersion.NEWEST_OF_REDIS);
        server.call("DEL k");
        if (server.call("RESTORE k 0", out.bytes().toString()).isError()) {
            assertEquals(0, server.call("EXISTS k").integer());
            return false;
        }
        checkCopies("RESTORE");
        for (String use : USES.getOrDefault(server.call("TYPE k").text(), List.of())) {
            server.call(use);
            checkCopies(use);
        }
        return true;
    }

    /** This server has no CONFIG command. */
    private void prepare(String line) {
        List<String> words = Cli.words(line);
        if (words.get(0).equals("CONFIG")) {
            for (int i = 2; i < words.size(); i += 2) {
                server.settings().set(words.get(i), words.get(i + 1));
            }
        } else {
            assertFalse(server.call(line).isError(), line);
        }
    }

    private void checkCopies(String after) {
        String payload = server.call("DUMP k").text();
        server.call("DEL loaded copied");
        if (payload != null) {
            assertEquals("OK", server.call("RESTORE loaded 0", payload).text(), after);
            server.call("COPY k copied");
            List<String> digests =
                    server.call("DEBUG DIGEST-VALUE loaded copied k").texts();
            assertEquals(1, Set.copyOf(digests).size(), () -> after + ": " + digests);
        }
    }
}

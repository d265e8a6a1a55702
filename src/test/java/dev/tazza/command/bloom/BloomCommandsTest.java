package dev.tazza.command.bloom;

import static dev.tazza.testing.Cli.list;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.persistence.Datasets;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

class BloomCommandsTest {
    private static final String ITEMS = "one two three four five six seven eight nine 0123456789abcdefXYZ";
    private static final String MANY_ITEMS =
            IntStream.range(0, 5000).mapToObj(i -> "item-" + i).collect(Collectors.joining(" "));

    /** What DUMP gave in RedisBloom 8.8.0 after {@code BF.RESERVE f 0.01 4} and the items. */
    private static final String DUMPED = unhex("07813016e5a289bef804020a0202020502020204047b14ae47e17a743f020804e9862f"
            + "b2350e2640024040020005081809691a6c2c888a02040208047b14ae47e17a643f0209044af7d49edef02840024080020005101"
            + "5201405f09b109500131158501d03510206000e008d41ae358a433549");

    /** The same with the options of its first releases: 32-bit hashes, and sizes that are powers of two. */
    private static final String DUMPED_NARROW = unhex("07813016e5a289bef804020a0202020002020204047b14ae47e17a743f020804"
            + "e9862fb2350e2640024040020005086a6e6a72e0c0c0630204020a047b14ae47e17a643f0209044af7d49edef028400240800207"
            + "0510159056c00d11bd100529250316a485410206000e00248cac86168af307");

    @ServerTest
    void setsTheSameBitsAsRedisBloom(Cli cli) {
        cli.run("BF.RESERVE ours 0.01 4");
        byte[] header = cli.call("BF.SCANDUMP ours 0").item(1).text().getBytes(ISO_8859_1);
        header[12] = 0;
        cli.call("BF.LOADCHUNK narrow 1", new String(header, ISO_8859_1));
        cli.run("BF.MADD ours " + ITEMS, "BF.MADD narrow " + ITEMS);
        assertEquals(withoutFooter(DUMPED), withoutFooter(cli.call("DUMP ours").text()));
        assertEquals(
                withoutFooter(DUMPED_NARROW),
                withoutFooter(cli.call("DUMP narrow").text()));
        cli.call("RESTORE theirs 0", DUMPED);
        cli.expect("BF.MEXISTS theirs one nine ten", list(1, 1, 0));
        cli.expect("TYPE theirs", "MBbloom--");
        cli.expect(
                "BF.DEBUG theirs",
                list(
                        "size:10",
                        "bytes:8 bits:64 hashes:8 hashwidth:64 capacity:4 size:4 ratio:0.005",
                        "bytes:16 bits:128 hashes:9 hashwidth:64 capacity:8 size:6 ratio:0.0025"));
    }

    @ServerTest
    void answersInBothProtocols(Cli cli) {
        cli.expect("BF.INSERT f CAPACITY 2 EXPANSION 3 ITEMS a b a c", list(1, 1, 0, 1));
        cli.expect("BF.CARD f", 3);
        cli.expect("BF.CARD missing", 0);
        cli.expect("BF.INFO f capacity", list(8));
        cli.expect("BF.INFO f FILTERS", list(2));
        cli.expect("BF.EXISTS missing a", 0);
        cli.run("HELLO 3");
        assertEquals('#', cli.call("BF.ADD f d").type());
        assertEquals('#', cli.call("BF.MEXISTS f d").item(0).type());
        assertEquals(
                4,
                cli.call("BF.INFO f").fields().get("Number of items inserted").integer());
        assertEquals('%', cli.call("BF.INFO f ITEMS").type());
    }

    @ServerTest
    void aFilterThatDoesNotScaleStopsAtTheFirstItemTooMany(Cli cli) {
        Reply reply = cli.call("BF.INSERT f CAPACITY 2 NONSCALING ITEMS a b a c d");
        assertEquals(List.of("1", "1", "0", "ERR non scaling filter is full"), reply.texts());
        cli.expectError("BF.ADD f c", "ERR non scaling filter is full");
        cli.expect("BF.INFO f EXPANSION", list((Object) null));
    }

    @ServerTest
    void badRequestsMakeNothing(Cli cli) {
        cli.expectError("BF.RESERVE f 1 10", "ERR error rate must be in the range");
        cli.expectError("BF.RESERVE f x 10", "ERR bad error rate");
        cli.expectError("BF.RESERVE f 0.1 0", "ERR capacity must be in the range [1, 1073741824]");
        cli.expectError("BF.RESERVE f 0.1 10 EXPANSION 2 NONSCALING", "Nonscaling filters cannot expand");
        cli.expectError("BF.RESERVE f 0.1 10 NONSCALIN", "ERR syntax error");
        cli.expectError("BF.RESERVE f 1e-300 1073741824", "ERR Insufficient memory");
        cli.expectError("BF.INSERT f NOCREATE ITEMS a", "ERR not found");
        cli.expectError("BF.INSERT f CAPACITY x ITEMS a", "Bad capacity");
        cli.expectError("BF.INSERT f NOCREATE ITEMS", "ERR wrong number of arguments");
        cli.expectError("BF.LOADCHUNK f 1 nonsense", "ERR received bad data");
        cli.expect("DBSIZE", 0);
        cli.run("BF.RESERVE f 0.1 10", "SET s v");
        cli.expectError("BF.RESERVE f 0.1 10", "ERR item exists");
        cli.expectError("BF.LOADCHUNK f 100 ab", "ERR invalid offset");
        cli.expectError("BF.LOADCHUNK f 10 ab", "ERR invalid chunk");
        cli.expectError("BF.ADD s a", "WRONGTYPE");
        cli.expectError("GET f", "WRONGTYPE");
    }

    @ServerTest
    void chunksRebuildAFilter(Cli cli) {
        cli.run("BF.MADD f " + MANY_ITEMS);
        int chunks = 0;
        for (Reply chunk = cli.call("BF.SCANDUMP f 0");
                chunk.item(0).integer() != 0;
                chunk = cli.call("BF.SCANDUMP f", chunk.item(0).text())) {
            assertEquals(
                    "OK", cli.call("BF.LOADCHUNK g", chunk.texts().toArray()).text());
            chunks++;
        }
        cli.expect("BF.INFO f FILTERS", list(chunks - 1));
        assertEquals(cli.call("DEBUG DIGEST-VALUE f"), cli.call("DEBUG DIGEST-VALUE g"));
    }

    @ServerTest({"appendonly yes", "aof-use-rdb-preamble no", "bf-initial-size 7", "bf-error-rate 0.003"})
    void outlivesEveryKindOfFileAndAChangeOfTheDefaults(Cli cli) {
        cli.run("BF.RESERVE large 0.001 200000", "BF.INSERT fixed CAPACITY 2 NONSCALING ITEMS a b c");
        cli.run("BF.MADD large " + MANY_ITEMS);
        cli.run("BF.MADD grown " + ITEMS, "COPY grown copy", "BF.ADD copy more", "PEXPIRE copy 1000000000");
        cli.run("CONFIG SET bf-initial-size 50 bf-error-rate 0.1 bf-expansion-factor 4");
        cli.expect("BF.EXISTS grown more", 0);
        String digest = cli.call("DEBUG DIGEST").text();
        cli.run("DEBUG LOADAOF");
        cli.expect("DEBUG DIGEST", digest);
        Datasets.rewriteLog(cli);
        for (String reload : List.of("DEBUG LOADAOF", "DEBUG RELOAD")) {
            cli.run(reload);
            cli.expect("DEBUG DIGEST", digest);
        }
        assertTrue(cli.call("MEMORY USAGE large").integer() > 390_000);
        cli.run("BF.ADD large more");
        assertNotEquals(digest, cli.call("DEBUG DIGEST").text());
    }

    @ServerTest("notify-keyspace-events Ed")
    void onlyAChangeIsAnnounced(Cli cli, Cli listener) {
        listener.run("PSUBSCRIBE __keyevent@0__:*");
        cli.run("BF.ADD f a", "BF.ADD f a", "BF.RESERVE g 0.1 10");
        listener.expectNext(list("pmessage", "__keyevent@0__:*", "__keyevent@0__:bf.add", "f"));
        listener.expectNext(list("pmessage", "__keyevent@0__:*", "__keyevent@0__:bf.reserve", "g"));
    }

    @ServerTest
    void passesForTheModule(Cli cli) {
        assertEquals("bf", cli.call("MODULE LIST").item(0).fields().get("name").text());
        assertTrue(cli.call("INFO modules").text().contains("\r\nmodule:name=bf,ver=80800,"));
        assertEquals(11, cli.call("COMMAND LIST FILTERBY MODULE bf").items().size());
        cli.run("ACL SETUSER u on nopass ~* +@bloom", "AUTH u any", "BF.ADD f a");
        cli.expectError("GET f", "NOPERM");
    }

    private static String unhex(String digits) {
        return new String(HexFormat.of().parseHex(digits), ISO_8859_1);
    }

    /** The footer has the RDB version, and a checksum that covers it. */
    private static String withoutFooter(String payload) {
        return payload.substring(0, payload.length() - 10);
    }
}

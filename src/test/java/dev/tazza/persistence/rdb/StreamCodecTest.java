package dev.tazza.persistence.rdb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.differential.Rule;
import dev.tazza.differential.Workload;
import dev.tazza.encoding.stream.ConsumerGroup;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import dev.tazza.value.StreamValue;
import dev.tazza.value.ValueContext;
import dev.tazza.value.ValueType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamCodecTest {
    private static final StreamId PENDING = new StreamId(5, 1);

    @Test
    void nodesAreTheBytesThatRedisMakes(@TempDir Path directory) {
        Workload changes = new Workload()
                .addIntact(
                        Rule.EXACT,
                        "XADD s 5-* a $value ; XADD s 5-* a $value ; XADD s 5-* {<a | b | 1> $value}",
                        "XADD s 5-* a $value ; XDEL s 5-$int",
                        "XTRIM s MAXLEN [~] 200..400");
        try (ServerProcess redis = ServerProcess.oldRedis(directory, "--rdbcompression", "no");
                TestServer tazza = new TestServer("rdbcompression no")) {
            List<String> bodies = new ArrayList<>();
            for (Cli cli : List.of(redis.connect(), tazza.connect())) {
                changes.commands(1, 1500).forEach(cli::call);
                cli.run("XADD s 9-0 a late", "XDEL s 9-0");
                String payload = cli.call("DUMP s").text();
                // Without the type, the version and the checksum, which depend on the release.
                bodies.add(payload.substring(1, payload.length() - 10));
            }
            assertEquals(bodies.get(0), bodies.get(1));
        }
    }

    @Test
    void nacksAndIdempotentIdsPassToAndFromRedis(@TempDir Path directory) {
        try (ServerProcess process = ServerProcess.redis(directory, "--sanitize-dump-payload", "yes");
                TestServer server = new TestServer()) {
            List<Cli> both = List.of(process.connect(), server.connect());
            for (int from = 0; from < 2; from++) {
                Cli source = both.get(from);
                Cli target = both.get(1 - from);
                source.run("DEL s", "XGROUP CREATE s g 0 MKSTREAM", "XCFGSET s IDMP-DURATION 9000");
                String first = source.call("XADD s IDMP p i * a 1").text();
                String second = source.call("XADD s IDMPAUTO p * a 2 b", "long".repeat(99))
                        .text();
                source.run("XREADGROUP GROUP g ann STREAMS s >");
                for (String change : List.of("PING", "XNACK s g FAIL IDS 2 " + second + " " + first)) {
                    source.run(change);
                    assertEquals(
                            "OK",
                            target.call("RESTORE s 0", source.call("DUMP s").text(), "REPLACE")
                                    .text());
                    assertEquals(described(source), described(target));
                }
                target.expect("XADD s IDMP p i * a 3", first);
                target.expect("XADD s IDMPAUTO p * a 2 b " + "long".repeat(99), second);
                assertEquals(
                        second,
                        target.call("XREADGROUP GROUP g bob CLAIM 0 STREAMS s >")
                                .item(0)
                                .item(1)
                                .item(0)
                                .item(0)
                                .text());
            }
        }
    }

    @Test
    void entriesThatRedisAddedBelowTheirNodeAreLoadedInOrder(@TempDir Path directory) {
        try (ServerProcess process = ServerProcess.redis(directory, "--stream-node-max-entries", "4");
                TestServer server = new TestServer()) {
            Cli redis = process.connect();
            redis.run("XADD s 50 a 0", "XADD s 60 a 0", "XDEL s 60", "XTRIM s MINID 55");
            redis.run("XSETID s 60 MAXDELETEDID 1", "XSETID s 1");
            List<String> ids = List.of("2-0", "3-0", "4-0", "70-0", "71-0");
            ids.forEach(id -> redis.run("XADD s " + id + " a " + id));
            Cli tazza = server.connect();
            assertEquals(
                    "OK", tazza.call("RESTORE s 0", redis.call("DUMP s").text()).text());
            tazza.expect(
                    "XRANGE s - +",
                    ids.stream().map(id -> List.of(id, List.of("a", id))).toList());
        }
    }

    @ServerTest
    void aLargeStreamComesBackWithItsActiveTimes(TestServer server, Cli cli) {
        cli.run("XGROUP CREATE s g 0 MKSTREAM", "XGROUP CREATE s h 0", "XGROUP CREATECONSUMER s g idle");
        cli.sendRaw(Cli.encodeLines("XADD s * field value").repeat(6000));
        IntStream.range(0, 6000).forEach(i -> cli.read());
        cli.run("XREADGROUP GROUP g ann COUNT 10 STREAMS s >", "XREADGROUP GROUP g bob STREAMS s >");
        server.advanceMillis(7);
        cli.run("XREADGROUP GROUP g ann STREAMS s >");
        assertEquals("OK", cli.call("RESTORE t 0", cli.call("DUMP s").text()).text());
        cli.expect(
                "XINFO STREAM t FULL COUNT 0",
                cli.call("XINFO STREAM s FULL COUNT 0").plain());
    }

    @ParameterizedTest
    @CsvSource({"STREAM_LISTPACKS, 0, 70", "STREAM_LISTPACKS_2, 3, 70", "STREAM_LISTPACKS_3, 3, 60"})
    void readsEachLayout(RdbType type, long entriesRead, long activeAtMillis) {
        ConsumerGroup group = read(type, PENDING).group(Slice.of("g"));
        assertEquals(entriesRead, group.entriesRead());
        assertEquals(activeAtMillis, group.consumer(Slice.of("ann")).activeAtMillis());
        assertEquals(2, group.pending().get(PENDING).deliveries());
    }

    @Test
    void refusesPendingListsThatDisagree() {
        assertThrows(RdbException.class, () -> read(RdbType.STREAM_LISTPACKS_2));
        assertThrows(RdbException.class, () -> read(RdbType.STREAM_LISTPACKS_2, PENDING, PENDING));
        assertThrows(RdbException.class, () -> read(RdbType.STREAM_LISTPACKS_2, PENDING.next()));
    }

    /** An emptied stream with one group, in which one entry is pending and one consumer says that it has these. */
    private static StreamLog read(RdbType type, StreamId... owned) {
        boolean counted = type != RdbType.STREAM_LISTPACKS;
        RdbOutput out = new RdbOutput(false);
        (counted ? LongStream.of(0, 0, 5, 1, 0, 0, 5, 1, 3, 1) : LongStream.of(0, 0, 5, 1, 1))
                .forEach(out::writeLength);
        out.writeString(Slice.of("g"));
        (counted ? LongStream.of(5, 1, 3, 1) : LongStream.of(5, 1, 1)).forEach(out::writeLength);
        out.writeRaw(PENDING.toBytes());
        out.writeLong(50);
        LongStream.of(2, 1).forEach(out::writeLength);
        out.writeString(Slice.of("ann"));
        (type == RdbType.STREAM_LISTPACKS_3 ? LongStream.of(70, 60) : LongStream.of(70)).forEach(out::writeLong);
        out.writeLength(owned.length);
        Stream.of(owned).map(StreamId::toBytes).forEach(out::writeRaw);
        StreamValue stream =
                ValueType.STREAM.create(new ValueContext(new Settings().encoding, new SipHash(1, 2), new Random(1)));
        new StreamCodec().read(type, new RdbInput(out.bytes()), stream);
        return stream.log();
    }

    private static Map<String, Reply> described(Cli cli) {
        Map<String, Reply> fields = cli.call("XINFO STREAM s FULL").fields();
        fields.remove("radix-tree-nodes");
        return fields;
    }
}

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
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import dev.tazza.value.StreamValue;
import dev.tazza.value.ValueContext;
import dev.tazza.value.ValueType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
}

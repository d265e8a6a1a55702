package dev.tazza.persistence.rdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Crc64;
import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.keyspace.ExpiryMode;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.persistence.Datasets;
import dev.tazza.persistence.Fixtures;
import dev.tazza.persistence.Mutations;
import dev.tazza.testing.Cli;
import dev.tazza.testing.EachEncoding;
import dev.tazza.testing.Reply;
import dev.tazza.testing.TestServer;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** Damaged files and payloads are refused, or else give values that every command can work with. */
class RdbFuzzTest {
    private static final int FILES = 10_000;
    private static final int PAYLOADS_PER_VALUE = 250;

    /** Each reads or changes the whole of one type. The rest answer WRONGTYPE. */
    private static final List<String> EXERCISES = List.of(
            "COPY k copy REPLACE",
            "LRANGE k 0 -1",
            "RPOP k 100",
            "SMEMBERS k",
            "SPOP k 2",
            "HGETALL k",
            "HRANDFIELD k -3",
            "HSET k a b",
            "ZRANGE k +inf -inf BYSCORE REV",
            "ZPOPMIN k 100",
            "XINFO STREAM k FULL",
            "XREVRANGE k + -",
            "XAUTOCLAIM k bar bob 0 0",
            "XREADGROUP GROUP bar ann STREAMS k >",
            "XGROUP DELCONSUMER k bar ann",
            "XADD k * f v",
            "XTRIM k MAXLEN 1");

    private final SplittableRandom random = new SplittableRandom(12);

    @Test
    void damagedFilesFailOnlyAsDamagedFiles() {
        Settings settings = new Settings();
        List<byte[]> originals = List.of(Fixtures.read("dump.rdb"), LegacyValues.file(9, LegacyValues.asKeys()));
        int refused = 0;
        for (int i = 0; i < FILES; i++) {
            byte[] bytes = Mutations.mutate(originals.get(i % 2), random);
            Keyspace keyspace = new Keyspace(settings, random, new SipHash(1, 2));
            keyspace.expiryMode(ExpiryMode.IGNORE);
            RdbInput in =
                    new RdbInput(new ByteArrayInputStream(bytes), i % 20 < 2 ? RdbInput.UNKNOWN_LENGTH : bytes.length);
            try {
                new RdbLoader(in, keyspace, Set.of(RdbLoader.Option.SKIP_CHECKSUM), () -> {}).load();
            } catch (RdbException e) {
                refused++;
                assertTrue(e.offset() <= bytes.length, e::getMessage);
            }
            assertTrue(keyspace.usedBytes() < 32 << 20, () -> HexFormat.of().formatHex(bytes));
        }
        assertTrue(refused > FILES / 2 && refused < FILES, "refused " + refused);
    }

    @EachEncoding
    void damagedPayloadsAreRefusedOrSound(Cli cli) {
        List<String> bodies = new ArrayList<>(LegacyValues.ALL.values());
        try (TestServer source = new TestServer()) {
            Cli other = source.connect();
            Fixtures.runCommands(other);
            other.run("SELECT 0");
            for (String key : new TreeSet<>(other.call("KEYS *").texts())) {
                String payload = other.call("DUMP", key).text();
                bodies.add(payload.substring(0, payload.length() - 10));
            }
        }
        int accepted = 0;
        for (String body : bodies) {
            for (int i = 0; i < PAYLOADS_PER_VALUE; i++) {
                accepted += restoreAndExercise(cli, Mutations.mutate(body.getBytes(ISO_8859_1), random)) ? 1 : 0;
            }
        }
        assertTrue(accepted > bodies.size(), "accepted " + accepted);
    }

    @Test
    void aStreamThatTricklesReadsAsAFileDoes() {
        RdbOutput out = new RdbOutput(true);
        List<String> strings = List.of("", "-129", "ab".repeat(200_000), Datasets.noise(700_000, 3), "last");
        strings.forEach(string -> out.writeString(Slice.of(string)));
        byte[] bytes = out.bytes().toBytes();
        RdbInput in = new RdbInput(
                new ByteArrayInputStream(bytes) {
                    @Override
                    public synchronized int read(byte[] target, int at, int room) {
                        return super.read(target, at, Math.min(room, 1 + random.nextInt(5000)));
                    }
                },
                RdbInput.UNKNOWN_LENGTH);
        strings.forEach(string -> assertEquals(Slice.of(string), in.readString()));
        assertEquals(Crc64.update(0, bytes, 0, bytes.length), in.checksum());
        assertThrows(RdbException.class, in::readByte);
    }

    private static boolean restoreAndExercise(Cli cli, byte[] body) {
        RdbOutput out = new RdbOutput(false);
        out.writeRaw(Slice.of(body));
        Envelope.seal(out, RdbVersion.NEWEST_OF_REDIS);
        String hex = HexFormat.of().formatHex(body);
        Reply reply = cli.call("RESTORE k 0", out.bytes(), "REPLACE");
        if (reply.isError()) {
            assertEquals("ERR Bad data format", reply.text(), hex);
            return false;
        }
        assertRoundTrips(cli, hex);
        EXERCISES.forEach(cli::send);
        for (String exercise : EXERCISES) {
            Reply answer = cli.read();
            assertFalse(answer.isError() && answer.text().matches("ERR internal.*|OOM.*"), exercise + " on " + hex);
        }
        assertRoundTrips(cli, hex);
        return true;
    }

    /** A value that RESTORE takes and a later load refuses would keep the server from starting. */
    private static void assertRoundTrips(Cli cli, String hex) {
        String payload = cli.call("DUMP k").text();
        if (payload != null) {
            assertEquals("OK", cli.call("RESTORE again 0", payload, "REPLACE").text(), hex);
        }
    }
}

package dev.tazza.persistence.rdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.fuzz.FuzzTarget;
import dev.tazza.keyspace.ExpiryMode;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.persistence.Fixtures;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A file loads or is refused as damaged, in memory that follows its size. Its checksum is not checked. */
public final class RdbFileTarget implements FuzzTarget {
    /** LZF can expand its input almost a hundredfold, and an element costs more in memory than in a file. */
    private static final long MAX_BYTES_PER_BYTE = 4096;

    private final Settings settings = new Settings();

    @Override
    public List<String> seeds() {
        String timedKeys = "\u00FE\1\u00FB\2\1" + "\u00FD\0\0\0\177\u00F8\5\0\1a\u00C1\1\2" + "\u00F9\7\0\1b\1c";
        return Stream.of(
                        Fixtures.read("dump.rdb"),
                        LegacyValues.file(9, LegacyValues.asKeys()),
                        LegacyValues.file(9, timedKeys))
                .map(bytes -> Slice.of(bytes).toString())
                .toList();
    }

    /** A file's length is known; that of a primary's stream may not be. */
    @Override
    public boolean accepts(String input) {
        boolean loads = loads(input, input.length());
        assertTrue(loads(input, RdbInput.UNKNOWN_LENGTH) || !loads, "it loads as a file but not as a stream");
        return loads;
    }

    private boolean loads(String input, long length) {
        Keyspace keyspace = new Keyspace(settings, new SplittableRandom(1), new SipHash(1, 2));
        keyspace.expiryMode(ExpiryMode.IGNORE);
        RdbInput in = new RdbInput(new ByteArrayInputStream(input.getBytes(ISO_8859_1)), length);
        try {
            new RdbLoader(in, keyspace, Set.of(RdbLoader.Option.SKIP_CHECKSUM), () -> {}).load();
            return true;
        } catch (RdbException refused) {
            return false;
        } finally {
            assertTrue(keyspace.usedBytes() < (32 << 20) + MAX_BYTES_PER_BYTE * input.length(), "memory");
        }
    }
}

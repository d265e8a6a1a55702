package dev.tazza.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.TestServer;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Strings on both sides of the lengths at which they are cut into chunks, and at which a chunk or a reply is full. */
class LongStringValueTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(
            ints = {32_768, 70_000, 75_000, 131_072, 131_073, 9 * 16_368, 9 * 16_368 + 1, 64 * 16_368, (1 << 20) + 5})
    void readsTheSameWhateverWasDoneToIt(int length) {
        try (TestServer server = new TestServer()) {
            Cli cli = server.connect();
            String first = text(length, 26);
            String second = text(length, 2);
            cli.call("SET a", first);
            cli.run("COPY a copied");
            cli.call("SET a", second);
            cli.call("SET b", first);
            cli.run("RENAME b moved");
            cli.call("SET b", second);
            for (int round = 0; round < 2; round++) {
                assertHolds(cli, "a", second);
                assertHolds(cli, "b", second);
                assertHolds(cli, "copied", first);
                assertHolds(cli, "moved", first);
                cli.run("DEBUG RELOAD");
            }

            cli.expect("GETRANGE a 16360 16379", second.substring(16_360, 16_380));
            assertHolds(cli, "a", second);
            cli.expect("APPEND b !", length + 1);
            assertHolds(cli, "b", second + "!");
            cli.run("SET copied 12");
            cli.expect("INCR copied", 13);
            cli.call("SET a", first);
            assertHolds(cli, "a", first);
            assertTrue(cli.call("MEMORY USAGE a").integer() < length * 1.01);
        }
    }

    private static void assertHolds(Cli cli, String key, String text) {
        assertEquals(text, cli.call("GET " + key).text());
        cli.expect("STRLEN " + key, text.length());
        cli.expect("OBJECT ENCODING " + key, "raw");
    }

    private String text(int length, int letters) {
        StringBuilder text = new StringBuilder(length);
        random.ints(length, 'a', 'a' + letters).forEach(text::appendCodePoint);
        return text.toString();
    }
}

package dev.tazza.persistence.aof;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.persistence.LoadException;
import dev.tazza.persistence.Mutations;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManifestTest {
    private static final String CLEAN =
            "file a.2.base.rdb seq 2 type b\nfile \"old \\xc3\\xa9\" seq 1 type h\nfile a.5.incr.aof seq 5 type i\n";

    @Test
    void readsAFileAsEditorsSaveIt() {
        Manifest clean = parse(CLEAN);
        assertEquals("old é", clean.history().get(0).name());
        assertEquals(CLEAN, clean.format().toString());
        assertEquals(
                clean,
                Manifest.parse(Slice.ofUtf8("\uFEFF# a note\r\n"
                        + CLEAN.replace("\n", "\r\n")
                                .replace("type b", "TYPE B later key")
                                .strip())));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "# nothing|Found an empty AOF manifest",
                "file a seq 1 type i;;|line 2: Invalid AOF manifest file format: the line is blank",
                "file a seq 1 type|not pairs",
                "file a type i|'seq' is missing",
                "file a seq 0 type i|'seq' must be a positive number",
                "file ../a seq 1 type h|not a path",
                "file caf\u00e9 seq 1 type h|not UTF-8",
                "file a seq 1 type x|Unknown AOF file type",
                "file a seq 1 type b;file b seq 2 type b|line 2: Found duplicate base file information",
                "file a seq 2 type i;file b seq 2 type i|non-monotonic",
                "file a seq 1 type b;file a seq 1 type h|listed twice"
            })
    void namesTheCause(String lines, String cause) {
        String message = assertThrows(LoadException.class, () -> parse(lines.replace(';', '\n')))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void damageIsRefusedOrSurvivesARoundTrip() {
        SplittableRandom random = new SplittableRandom(3);
        int accepted = 0;
        for (int i = 0; i < 10_000; i++) {
            Manifest read;
            try {
                read = Manifest.parse(Slice.of(Mutations.mutate(CLEAN.getBytes(ISO_8859_1), random)));
            } catch (LoadException refused) {
                continue;
            }
            accepted++;
            assertEquals(read, Manifest.parse(read.format()));
        }
        assertTrue(accepted > 100, "accepted " + accepted);
    }

    private static Manifest parse(String text) {
        return Manifest.parse(Slice.of(text));
    }
}

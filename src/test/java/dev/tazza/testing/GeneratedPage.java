package dev.tazza.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A page of the manual that is made from the source. */
public final class GeneratedPage {
    private GeneratedPage() {}

    /** Fails if the file differs from {@code text}, unless asked to bring it up to date. */
    public static void assertCurrent(Path page, String text) throws IOException {
        if (System.getProperty("docs.update") != null || System.getenv("TAZZA_DOCS_UPDATE") != null) {
            Files.writeString(page, text);
        }
        assertTrue(
                text.equals(Files.readString(page).replace("\r\n", "\n")),
                page + " is stale; run scripts/test -Ddocs.update");
    }
}

package dev.tazza.console;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Runs src/test/console/browser.test.js, which uses the console in headless Chromium. */
class BrowserTest {
    private static final Path FOLDER = Path.of("src/test/console");

    @Test
    void theConsoleWorksInABrowser() {
        Programs.assume(
                Files.exists(FOLDER.resolve("node_modules/.package-lock.json")), "the browser driver is not installed");
        ProcessBuilder node =
                new ProcessBuilder(Programs.require("node"), "browser.test.js").directory(FOLDER.toFile());
        node.environment().put("CHROMIUM", Programs.require("chromium"));
        try (Visitor visitor = new Visitor()) {
            KeyPageTest.storeEveryKind(visitor);
            visitor.cli.run("CONFIG SET requirepass secret");
            node.environment().put("CONSOLE_PORT", Integer.toString(visitor.port));
            node.environment().put("SERVER_PORT", Integer.toString(visitor.server.port()));
            Programs.Outcome outcome = Programs.run(node, "");
            assertEquals(0, outcome.status(), outcome::output);
        }
    }
}

package dev.tazza.process;

import static org.junit.jupiter.api.Assertions.assertEquals;

import ch.qos.logback.classic.Level;
import dev.tazza.config.Settings;
import java.util.List;
import org.junit.jupiter.api.Test;

class LogLayoutTest {
    @Test
    void keepsAMessageInsideItsField() {
        Settings settings = new Settings();
        settings.set("log-timestamp-format", "milliseconds");
        LogLayout layout = new LogLayout(settings, 7);
        List<String> lines = List.of("a \"b\" \\", "at c");

        assertEquals("7:M 5 # a \"b\" \\\n    at c\n", layout.format(5, Level.WARN, lines));
        settings.set("log-format", "logfmt");
        assertEquals("""
        pid=7 role=primary timestamp="5" level=notice message="a \\"b\\" \\\\\\nat c"
        """, layout.format(5, Level.INFO, lines));
        settings.set("log-format", "json");
        assertEquals("""
        {"pid":7,"role":"primary","timestamp":"5","level":"warning","message":"a \\"b\\" \\\\\\nat c"}
        """, layout.format(5, Level.WARN, lines));
    }
}

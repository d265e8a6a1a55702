package dev.tazza.junit;

import dev.tazza.TazzaServer;
import dev.tazza.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RegisteredExtensionTest {
    @RegisterExtension
    static final TazzaExtension TAZZA = new TazzaExtension(builder -> builder.set("databases", "2"));

    @Test
    void takesSettings(TazzaServer server) {
        try (Cli cli = new Cli(server.port())) {
            cli.expect("SELECT 1", "OK");
            cli.expectError("SELECT 2", "ERR DB index is out of range");
        }
    }
}

package dev.tazza.command.string;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;

class StringCommandsTest {
    @ServerTest
    void returnsWhatWasSet(Cli cli) {
        cli.expect("GET k", null);
        cli.expect("SET k v", "OK");
        cli.expect("get k", "v");
        cli.expect("GET K", null);
    }
}

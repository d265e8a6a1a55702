package dev.tazza.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a server does when one request is large beside its heap. */
class SmallHeapTest {
    /** This collector moves large arrays, so what fits does not depend on where they happen to lie. */
    private static final List<String> HEAP = List.of("-Xmx128m", "-Xmn8m", "-XX:+UseSerialGC");

    private static final String REFUSAL = "OOM this client would hold more than an eighth of the server's heap";

    @TempDir
    Path directory;

    @Test
    void aClientCannotMakeItRememberMoreThanAnEighthOfTheHeap() {
        String name = "x".repeat(9 << 20);
        try (ServerProcess server = ServerProcess.tazza(HEAP, directory)) {
            Cli cli = server.connect();
            assertEquals("OK", cli.call("WATCH", name + 1).text());
            assertEquals(REFUSAL, cli.call("WATCH", name + 2).text());
            cli.run("UNWATCH");
            assertEquals(REFUSAL, cli.call("SUBSCRIBE", name + name).text());

            cli.run("MULTI");
            assertEquals("QUEUED", cli.call("SET a", name).text());
            assertEquals(REFUSAL, cli.call("SET b", name).text());
            cli.expectError("EXEC", "EXECABORT");
            cli.expect("DBSIZE", 0);
        }
    }

    @Test
    void aValueWithNoRoomForACopyIsInTheAofWhenAcknowledged() {
        // The request and the stored value leave no room for a third copy.
        int length = 44 << 20;
        try (ServerProcess server = ServerProcess.tazza(HEAP, directory, "--appendonly", "yes", "--save", "")) {
            Cli cli = server.connect();
            assertEquals("OK", cli.call("SET k", "x".repeat(length)).text());
            cli.run("SET after 1");
            server.kill();
        }
        try (TestServer restarted = new TestServer("dir " + directory, "appendonly yes")) {
            Cli cli = restarted.connect();
            cli.expect("STRLEN k", length);
            cli.expect("GET after", "1");
        }
    }
}

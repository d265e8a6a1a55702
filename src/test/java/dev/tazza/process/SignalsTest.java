package dev.tazza.process;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.tazza.testing.Await;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SignalsTest {
    @Test
    void aSecondInterruptEndsAShutdownThatIsHeldUp(@TempDir Path directory) {
        // A program that a shell put in the background inherits an ignored SIGINT, which the JVM then cannot catch.
        Assumptions.assumeFalse(ignoresInterrupts(), "SIGINT is ignored here");
        try (ServerProcess server =
                ServerProcess.tazza(directory, "--save", "3600 1", "--rdb-key-save-delay", "100000")) {
            server.connect().run("DEBUG POPULATE 10000");
            Programs.output("sh", "-c", "kill -INT " + server.pid());
            Await.until("the shutdown to begin", () -> server.log().contains("Received SIGINT"));
            Programs.output("sh", "-c", "kill -INT " + server.pid());
            assertEquals(1, server.awaitExit());
            assertFalse(Files.exists(directory.resolve("dump.rdb")));
        }
    }

    private static boolean ignoresInterrupts() {
        return Programs.run(new ProcessBuilder("sh", "-c", "kill -INT $$; exit 0"), "")
                        .status()
                == 0;
    }
}

package dev.tazza.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.persistence.Datasets;
import dev.tazza.persistence.Servers;
import dev.tazza.testing.Cli;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OffsetRestartTest {
    @Test
    void theOffsetDoesNotGoBackAtARestartFromTheAof(@TempDir Path directory) throws IOException {
        long before;
        try (TestServer replicaServer = new TestServer();
                TestServer server = Servers.in(directory, "appendonly yes", Links.NO_DELAY)) {
            Cli primary = server.connect();
            Links.follow(replicaServer.connect(), server.port());
            primary.run("SET k v");
            Datasets.rewriteLog(primary);
            // This advances the offset and not the AOF.
            primary.run("PUBLISH channel " + "x".repeat(1000));
            before = Long.parseLong(primary.info("master_repl_offset"));
        }
        try (TestServer server = Servers.in(directory, "appendonly yes")) {
            Cli cli = server.connect();
            assertTrue(Long.parseLong(cli.info("master_repl_offset")) >= before);
            assertEquals("0", cli.info("repl_backlog_active"));
            assertFalse(Files.readString(directory.resolve("appendonlydir/appendonly.aof.manifest"))
                    .contains("endoffset"));
        }
    }
}

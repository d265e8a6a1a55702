package dev.tazza.net;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.persistence.Datasets;
import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class DescriptorsTest {
    private static final int LIMIT = 400;

    @Test
    void clientsLeaveEnoughForSavingAndTheAof(@TempDir Path directory) {
        List<String> limited = new ArrayList<>(List.of("sh", "-c", "ulimit -n " + LIMIT + " && exec \"$@\"", "sh"));
        limited.addAll(ServerProcess.tazzaCommand(List.of()));
        try (ServerProcess server = ServerProcess.of(limited, directory, "--appendonly", "yes")) {
            Cli cli = server.connect();
            int maxclients = Integer.parseInt(cli.info("maxclients"));
            assertTrue(server.log().contains("maxclients has been reduced to " + maxclients), server.log());
            cli.expectError(
                    "CONFIG SET maxclients " + (maxclients + 1),
                    "ERR CONFIG SET failed (possibly related to argument 'maxclients') - The operating system is not"
                            + " able to handle the specified number of clients, try with " + maxclients);

            List<Cli> crowd = Stream.generate(server::connect).limit(LIMIT).toList();
            cli.awaitInfo("connected_clients", maxclients);
            Await.until(
                    "the rest to be refused",
                    () -> !cli.info("rejected_connections").equals("0"));
            cli.run("SET k v", "SAVE");
            Datasets.rewriteLog(cli);
            assertEquals("ok", cli.info("aof_last_bgrewrite_status"));

            crowd.forEach(Cli::close);
            cli.awaitInfo("connected_clients", 1);
            server.connect().expect("GET k", "v");
        }
    }
}

package dev.tazza.replication;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** Steps that tests of replication share. */
public final class Links {
    /** Without it every full sync would wait five seconds for company. */
    static final String NO_DELAY = "repl-diskless-sync-delay 0";

    private Links() {}

    /** Makes {@code replica} follow the server at {@code port}, and waits until it does. */
    static void follow(Cli replica, int port) {
        replica.expect("REPLICAOF 127.0.0.1 " + port, "OK");
        replica.awaitInfo("master_link_status", "up");
    }

    static void awaitLevel(Cli primary, Cli replica) {
        Await.until(
                "the replica to catch up",
                () -> "up".equals(replica.info("master_link_status"))
                        && position(primary).equals(position(replica)));
    }

    public static void assertSameData(Cli leading, Cli following) {
        awaitLevel(leading, following);
        assertEquals(
                leading.call("DEBUG DIGEST").text(),
                following.call("DEBUG DIGEST").text());
    }

    /** Reads a sized snapshot, after which {@code cli} reads the stream. */
    static String readSnapshot(Cli cli) {
        try {
            int size = Integer.parseInt(cli.readLine().substring(1));
            return new String(cli.input().readNBytes(size), ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> position(Cli cli) {
        return cli.call("INFO replication")
                .text()
                .lines()
                .filter(line -> line.startsWith("master_replid:") || line.startsWith("master_repl_offset:"))
                .toList();
    }
}

package dev.tazza.command.hyperloglog;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.EachEncoding;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HyperLogLogCommandsTest {
    @EachEncoding
    void countsEachElementOnce(Cli cli) {
        cli.expect("PFADD a x y z", 1);
        cli.expect("PFADD a x", 0);
        cli.run("PFADD b z w");
        cli.expect("PFCOUNT a b missing", 4);
        cli.expect("PFCOUNT a", 3);
        cli.run("PFMERGE a b");
        cli.expect("PFCOUNT a", 4);
    }

    @ServerTest
    void aDamagedOneIsAnErrorAndStaysAsItIs(Cli cli) {
        cli.run("PFADD k a b c", "APPEND k x", "SET text HYLL");
        String damaged = cli.call("GET k").text();
        for (String line : List.of("PFADD k d e f", "PFCOUNT k", "PFCOUNT k k", "PFMERGE new k", "PFDEBUG TODENSE k")) {
            cli.expectError(line, "INVALIDOBJ");
        }
        cli.expectError("PFADD text a", "WRONGTYPE Key is not a valid HyperLogLog");
        cli.expect("MGET k new", Cli.list(damaged, null));
    }

    @ServerTest
    void passesItsOwnTest(Cli cli) {
        cli.expect("PFSELFTEST", "OK");
    }

    @Test
    void movesToAndFromRedisAtEverySize(@TempDir Path directory) {
        try (TestServer server = new TestServer();
                ServerProcess redis = ServerProcess.redis(directory)) {
            Cli ours = server.connect();
            Cli theirs = redis.connect();
            for (int size = 1; size < 200_000; size *= 2) {
                Object[] elements = IntStream.range(size, 2 * size)
                        .mapToObj(i -> "element:" + i)
                        .toArray();
                assertEquals(theirs.call("PFADD k", elements), ours.call("PFADD k", elements));
                ours.call("SET moved", theirs.call("GET k").text());
                assertEquals(theirs.call("PFCOUNT k"), ours.call("PFCOUNT moved"));
                ours.run("PFCOUNT k");
                assertEquals(theirs.call("GET k"), ours.call("GET k"));
            }
        }
    }
}

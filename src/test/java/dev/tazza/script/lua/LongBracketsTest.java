package dev.tazza.script.lua;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.ServerTest;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;

class LongBracketsTest {
    private static final List<String> PARTS =
            List.of("[[", "[[", "]]", "]]", "[", "]", "=", "[=[", "]=]", "--", "--[[", "'", "a", " ", "\n", "..");

    @ServerTest
    void aLongCommentOrStringMayHoldItsOwnOpening(Cli cli) {
        cli.send("EVAL", "--[[ gives [[id, score], ...] ]] return 1", 0);
        cli.expectNext(1);
        cli.send("EVAL", "return loadstring('return [[a[[b]=]c]]')()", 0);
        cli.expectNext("a[[b]=]c");
    }

    @ServerTest
    void randomBracketsReadAsInRedis(Cli cli, @TempDir Path directory) {
        Random random = new Random(3);
        try (ServerProcess redis = ServerProcess.redis(directory)) {
            Cli theirs = redis.connect();
            for (int round = 0; round < 2000; round++) {
                StringBuilder source = new StringBuilder(random.nextBoolean() ? "return [[" : "return 1 --[[");
                random.ints(random.nextInt(7), 0, PARTS.size()).forEach(part -> source.append(PARTS.get(part)));
                source.append("]]");
                // A complaint quotes the rewritten token, so only its presence is compared.
                String script = "local chunk = loadstring(ARGV[1]) return chunk and {pcall(chunk)}";
                assertEquals(
                        theirs.call("EVAL", script, 0, source), cli.call("EVAL", script, 0, source), source::toString);
            }
        }
    }
}

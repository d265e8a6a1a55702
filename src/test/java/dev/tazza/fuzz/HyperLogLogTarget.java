package dev.tazza.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Reply;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Any string may be taken for a HyperLogLog. A command that refuses it leaves it as it was. */
final class HyperLogLogTarget extends ServerTarget {
    private static final List<String> COMMANDS = List.of(
            "PFCOUNT k",
            "PFADD k a b c d",
            "PFCOUNT k k",
            "PFDEBUG DECODE k",
            "PFMERGE k k",
            "PFDEBUG TODENSE k",
            "PFCOUNT k");

    HyperLogLogTarget(Path directory) {
        super(directory);
    }

    @Override
    public List<String> seeds() {
        List<String> seeds = new ArrayList<>();
        for (String line :
                List.of("PFADD seed", "PFADD seed 1 2 3 4 5 6 7 8 9", "PFCOUNT seed", "PFDEBUG TODENSE seed")) {
            server.call(line);
            seeds.add(server.call("GET seed").text());
        }
        return seeds;
    }

    @Override
    public boolean accepts(String input) {
        server.call("SET k", input);
        boolean accepted = false;
        for (String line : COMMANDS) {
            Reply before = server.call("GET k");
            if (server.call(line).isError()) {
                assertEquals(before, server.call("GET k"), line);
            } else {
                accepted = true;
            }
        }
        return accepted;
    }
}

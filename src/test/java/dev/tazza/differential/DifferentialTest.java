package dev.tazza.differential;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Sends a workload to Tazza and to a real Redis, under both protocols and under default and tiny thresholds. Replies
 * and the final data have to agree. The properties {@code tazza.seed} and {@code tazza.length}, or the variables
 * {@code TAZZA_SEED} and {@code TAZZA_LENGTH}, choose another or a longer sequence.
 */
public abstract class DifferentialTest {
    private static final int DEFAULT_LENGTH = 4000;
    private static final int MAX_SHRINKING_RUNS = 400;
    private static final int MAX_FURTHER_REPORTS = 8;
    private static final List<String> TINY_THRESHOLDS = List.of(
            "hash-max-listpack-entries 3",
            "hash-max-listpack-value 8",
            "list-max-listpack-size 3",
            "list-compress-depth 1",
            "set-max-intset-entries 3",
            "set-max-listpack-entries 4",
            "set-max-listpack-value 8",
            "zset-max-listpack-entries 3",
            "zset-max-listpack-value 8",
            "hll-sparse-max-bytes 60",
            "stream-node-max-entries 3");

    private final Workload workload;

    protected DifferentialTest(Workload workload) {
        this.workload = workload;
    }

    @ParameterizedTest(name = "RESP{0}, tiny thresholds: {1}")
    @CsvSource({"2, false", "3, false", "2, true", "3, true"})
    void agreesWithRedis(int protocol, boolean tiny, @TempDir Path directory) {
        long seed = option("seed", 1);
        List<List<Step>> groups =
                workload.groups(seed * 8 + protocol + (tiny ? 4 : 0), (int) option("length", DEFAULT_LENGTH));
        try (ServerPair servers = new ServerPair(directory, protocol, tiny ? TINY_THRESHOLDS : List.of())) {
            List<ServerPair.Disagreement> found = servers.run(groups);
            assertTrue(found.isEmpty(), () -> "Seed " + seed + ", shrunk to:\n" + report(servers, groups, found));
        }
    }

    private static String report(ServerPair servers, List<List<Step>> groups, List<ServerPair.Disagreement> found) {
        List<List<Step>> shrunk =
                shrink(servers, groups.subList(0, Math.min(found.get(0).index() + 1, groups.size())));
        StringBuilder report = new StringBuilder();
        shrunk.stream()
                .flatMap(List::stream)
                .forEach(step -> report.append("  ").append(step).append('\n'));
        report.append("Disagreement on ")
                .append(servers.run(shrunk).stream().findFirst().orElse(found.get(0)));
        Set<String> reported = new HashSet<>(Set.of(found.get(0).step().words().get(0)));
        found.stream()
                .filter(later -> reported.add(later.step().words().get(0)))
                .limit(MAX_FURTHER_REPORTS)
                .forEach(
                        later -> report.append("\nLater, perhaps as a result: ").append(later));
        return report.toString();
    }

    /** Leaves out ever shorter runs, while the servers still disagree. The steps of one template stay together. */
    private static List<List<Step>> shrink(ServerPair servers, List<List<Step>> failing) {
        List<List<Step>> groups = failing;
        int runs = 0;
        for (int size = Integer.highestOneBit(groups.size()); size > 0; size /= 2) {
            int at = 0;
            while (at < groups.size() && runs++ < MAX_SHRINKING_RUNS) {
                List<List<Step>> fewer = new ArrayList<>(groups);
                fewer.subList(at, Math.min(at + size, groups.size())).clear();
                if (servers.run(fewer).isEmpty()) {
                    at += size;
                } else {
                    groups = fewer;
                }
            }
        }
        return groups;
    }

    private static long option(String name, long otherwise) {
        String given = System.getProperty("tazza." + name, System.getenv("TAZZA_" + name.toUpperCase(Locale.ROOT)));
        return given == null ? otherwise : Long.parseLong(given);
    }
}

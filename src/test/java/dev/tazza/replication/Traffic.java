package dev.tazza.replication;

import dev.tazza.differential.ArrayWorkloadTest;
import dev.tazza.differential.BitmapWorkloadTest;
import dev.tazza.differential.GeoWorkloadTest;
import dev.tazza.differential.HashWorkloadTest;
import dev.tazza.differential.HyperLogLogWorkloadTest;
import dev.tazza.differential.KeyWorkloadTest;
import dev.tazza.differential.ListWorkloadTest;
import dev.tazza.differential.ScriptWorkloadTest;
import dev.tazza.differential.SetWorkloadTest;
import dev.tazza.differential.SortWorkloadTest;
import dev.tazza.differential.SortedSetWorkloadTest;
import dev.tazza.differential.StreamWorkloadTest;
import dev.tazza.differential.StringWorkloadTest;
import dev.tazza.differential.TransactionWorkloadTest;
import dev.tazza.differential.Workload;
import dev.tazza.testing.Cli;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Random commands of every family, for a primary. */
final class Traffic {
    private static final int PIPELINE = 50;

    private Traffic() {}

    /** Leaves out the commands that {@code replica} is too old to know. */
    static void send(Cli primary, Cli replica, long seed, int commandsPerFamily) {
        Set<String> known = Set.copyOf(replica.call("COMMAND LIST").texts());
        List<Workload> families = List.of(
                KeyWorkloadTest.workload(),
                StringWorkloadTest.workload(),
                BitmapWorkloadTest.workload(),
                HyperLogLogWorkloadTest.workload(),
                ListWorkloadTest.workload(),
                SetWorkloadTest.workload(),
                SortWorkloadTest.workload(),
                HashWorkloadTest.workload(),
                SortedSetWorkloadTest.workload(),
                GeoWorkloadTest.workload(),
                StreamWorkloadTest.workload(),
                ArrayWorkloadTest.workload(),
                TransactionWorkloadTest.workload(),
                ScriptWorkloadTest.workload());
        for (int i = 0; i < families.size(); i++) {
            // A database to each family keeps it from meeting only keys of the wrong type.
            primary.run("RESET", "SELECT " + i);
            List<List<String>> commands = families.get(i).commands(seed, commandsPerFamily).stream()
                    .filter(words -> known.contains(words.get(0).toLowerCase(Locale.ROOT)))
                    .toList();
            for (int from = 0; from < commands.size(); from += PIPELINE) {
                List<List<String>> batch = commands.subList(from, Math.min(commands.size(), from + PIPELINE));
                primary.sendRaw(batch.stream().map(Cli::encode).collect(Collectors.joining()));
                batch.forEach(command -> primary.read());
            }
        }
        primary.run("RESET");
    }
}

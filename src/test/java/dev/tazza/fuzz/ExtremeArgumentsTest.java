package dev.tazza.fuzz;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.config.Settings;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Calls every command with extreme arguments on keys of every type. {@code TAZZA_SEED} chooses other calls, and
 * {@code TAZZA_LENGTH} how many each command gets.
 */
class ExtremeArgumentsTest {
    private static final long SEED = Long.parseLong(System.getenv().getOrDefault("TAZZA_SEED", "1"));
    private static final int CALLS = Integer.parseInt(System.getenv().getOrDefault("TAZZA_LENGTH", "50"));
    private static final int CALLS_PER_SERVER = 200;
    private static final int CALLS_PER_FILL = 25;

    /** In a long run, work that grows with the square of this outlasts the client's patience. */
    private static final int REPETITIONS = Math.min(50 * CALLS, 100_000);

    /** These take an address or a path, stop, pause or silence the server, leave the protocol, or take no argument. */
    private static final Set<String> LEFT_OUT = Set.of(
            "replicaof",
            "slaveof",
            "failover",
            "config|set",
            "module|load",
            "module|loadex",
            "shutdown",
            "client|pause",
            "client|reply",
            "sync",
            "psync",
            "reset",
            "pfselftest");

    /** Bound but not listening, so that it refuses connections and no other program can take its port. */
    private static Socket closedPort;

    @BeforeAll
    static void reservePort() throws IOException {
        closedPort = new Socket();
        closedPort.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    }

    @AfterAll
    static void releasePort() throws IOException {
        closedPort.close();
    }

    @TestFactory
    Stream<DynamicTest> extremeValues() {
        return commands()
                .map(command -> DynamicTest.dynamicTest(command.name(), () -> {
                    RandomGenerator random =
                            new SplittableRandom(31 * SEED + command.name().hashCode());
                    int calls = command.arguments().isEmpty() ? 4 : CALLS;
                    for (int left = calls; left > 0; left -= CALLS_PER_SERVER) {
                        examineExtremes(command, random, Math.min(left, CALLS_PER_SERVER));
                    }
                }));
    }

    @TestFactory
    Stream<DynamicTest> veryManyArguments() {
        return commands()
                .filter(command -> command.arguments().stream().anyMatch(CommandShape.Argument::holdsRepetition))
                .map(command -> DynamicTest.dynamicTest(command.name(), () -> {
                    try (Examiner examiner = new Examiner(command)) {
                        CallGenerator generator =
                                new CallGenerator(command, new SplittableRandom(SEED), examiner.payloads());
                        examiner.examine(call(command, generator.repeating(REPETITIONS)), 2);
                    }
                }));
    }

    @TestFactory
    Stream<DynamicTest> extremeSettings() {
        return new Settings()
                .all().stream()
                        .filter(setting -> setting instanceof NumberSetting
                                && !setting.name().matches("(.*-)?port"))
                        .map(setting -> DynamicTest.dynamicTest(setting.name(), () -> examineSetting(setting.name())));
    }

    /** After its first line, the answer is the replication stream. */
    @ServerTest("repl-diskless-sync-delay 0")
    void aReplicaMayAskForAnyOffset(TestServer server, Cli cli) {
        Cli first = server.connect();
        first.send("PSYNC ? -1");
        String id = first.readLine().split(" ", -1)[1];
        cli.run("SET key value");
        for (String offset : CallGenerator.EXTREME_INTEGERS) {
            try (Cli replica = server.connect()) {
                replica.send("PSYNC", id, offset);
                String answer = replica.readLine();
                assertTrue(
                        answer.matches("(\\+FULLRESYNC|\\+CONTINUE|-ERR value is not an integer).*"),
                        offset + ": " + answer);
            }
        }
        cli.expect("GET key", "value");
    }

    private static Stream<CommandShape> commands() {
        return CommandShape.all().stream().filter(command -> !LEFT_OUT.contains(command.name()));
    }

    private static void examineExtremes(CommandShape command, RandomGenerator random, int calls) {
        try (Examiner examiner = new Examiner(command)) {
            CallGenerator generator = new CallGenerator(command, random, examiner.payloads());
            List<List<String>> sinceFill = new ArrayList<>();
            for (int i = 1; i <= calls; i++) {
                List<String> words = call(command, generator.extreme());
                examiner.examine(words, 2 + random.nextInt(2));
                sinceFill.add(words);
                if (examiner.writes() && (i % CALLS_PER_FILL == 0 || i == calls)) {
                    examiner.checkThatFilesAgree(sinceFill);
                    examiner.refill();
                    sinceFill.clear();
                }
            }
        }
    }

    /** No generated word becomes an address: MIGRATE always gets the closed port. */
    private static List<String> call(CommandShape command, List<String> arguments) {
        List<String> words = new ArrayList<>(command.nameWords());
        boolean migrate = command.name().equals("migrate");
        if (migrate) {
            words.addAll(List.of(
                    closedPort.getLocalAddress().getHostAddress(), Integer.toString(closedPort.getLocalPort())));
        }
        arguments.stream().skip(migrate ? 2 : 0).forEach(words::add);
        return words;
    }

    /** Each value that the setting takes is in force while the keys are made, unless it is meant to refuse writes. */
    private static void examineSetting(String name) {
        try (TestServer server = new TestServer()) {
            Cli cli = server.connect();
            for (String value :
                    List.of("0", "1", "-1", "2147483647", "-2147483648", "4294967296", "9223372036854775807")) {
                if (!Replies.checked(cli.call("CONFIG SET", name, value)).isError()
                        && !name.matches("maxmemory|min-replicas-to-write")) {
                    SampleKeys.fill(cli);
                    server.advanceMillis(1);
                    cli.run("DEBUG DIGEST", "INFO everything", "SLOWLOG GET", "LATENCY DOCTOR");
                }
            }
        }
    }
}

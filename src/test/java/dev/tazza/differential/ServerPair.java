package dev.tazza.differential;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Tazza and a real Redis with the same settings, to which the same commands are sent. */
final class ServerPair implements AutoCloseable {
    private static final int PIPELINE_DEPTH = 100;
    /** Workloads keep to the first few databases, and only those are compared. */
    private static final int DATABASES = 3;

    private static final Rule SAME_MOMENT = Rule.within(Duration.ofMinutes(10).toMillis());

    /** The replies to a step of the group at {@code index}, which is past the last if the data differed at the end. */
    record Disagreement(int index, Step step, Reply redis, Reply tazza) {
        @Override
        public String toString() {
            return step + "\n    Redis: " + redis + "\n    Tazza: " + tazza;
        }
    }

    private final ServerProcess redis;
    private final TestServer tazza;
    private final int protocol;

    ServerPair(Path directory, int protocol, List<String> settings) {
        this.protocol = protocol;
        redis = ServerProcess.redis(directory);
        tazza = new TestServer(settings.toArray(String[]::new));
        Cli admin = redis.connect();
        settings.forEach(setting -> admin.run("CONFIG SET " + setting));
    }

    /** Runs the steps on empty servers, then compares the data. */
    List<Disagreement> run(List<List<Step>> groups) {
        tazza.advanceMillis(System.currentTimeMillis() - tazza.nowMillis());
        List<Disagreement> found = new ArrayList<>();
        try (Cli expected = connect(redis.port());
                Cli actual = connect(tazza.port())) {
            for (Cli cli : List.of(expected, actual)) {
                cli.run("FLUSHALL");
                cli.call("SCRIPT FLUSH");
                cli.call("FUNCTION FLUSH");
            }
            compare(groups, 0, expected, actual, found);
        }
        // New connections, because the steps may have left the others inside a transaction.
        try (Cli expected = connect(redis.port());
                Cli actual = connect(tazza.port())) {
            List<Step> readings = stepsThatReadEverything(expected);
            // Redis forgets to recount a string that a failing BITFIELD has lengthened.
            if (groups.stream()
                    .flatMap(List::stream)
                    .noneMatch(step -> step.words().contains("BITFIELD"))) {
                readings.add(Step.of(Rule.EXACT, "INFO", "keysizes"));
            }
            compare(List.of(readings), groups.size(), expected, actual, found);
        }
        return found;
    }

    @Override
    public void close() {
        try (redis) {
            tazza.close();
        }
    }

    private Cli connect(int port) {
        Cli cli = new Cli(port);
        cli.run("HELLO " + protocol);
        return cli;
    }

    private void compare(List<List<Step>> groups, int firstIndex, Cli expected, Cli actual, List<Disagreement> found) {
        for (int start = 0; start < groups.size(); start += PIPELINE_DEPTH) {
            List<List<Step>> batch = groups.subList(start, Math.min(start + PIPELINE_DEPTH, groups.size()));
            String requests = batch.stream()
                    .flatMap(List::stream)
                    .map(step -> Cli.encode(step.words()))
                    .collect(Collectors.joining());
            expected.sendRaw(requests);
            actual.sendRaw(requests);
            for (int i = 0; i < batch.size(); i++) {
                for (Step step : batch.get(i)) {
                    Disagreement replies =
                            new Disagreement(firstIndex + start + i, step, expected.read(), actual.read());
                    if (!step.rule().agrees(replies.redis(), replies.tazza()) && !isEmbeddedOnlyHere(replies)) {
                        found.add(replies);
                    }
                }
            }
        }
    }

    /** Redis counts the key towards the length of an {@code embstr}, by a bound that varies with the processor. */
    private static boolean isEmbeddedOnlyHere(Disagreement replies) {
        return "raw".equals(replies.redis().text())
                && "embstr".equals(replies.tazza().text());
    }

    private static List<Step> stepsThatReadEverything(Cli redis) {
        List<Step> steps = new ArrayList<>();
        for (int db = 0; db < DATABASES; db++) {
            redis.run("SELECT " + db);
            steps.add(Step.of(Rule.EXACT, "SELECT", Integer.toString(db)));
            steps.add(Step.of(Rule.UNORDERED, "KEYS", "*"));
            for (String key : redis.call("KEYS *").texts()) {
                steps.add(reading(key, redis.call("TYPE", key).text()));
                steps.add(Step.of(Rule.EXACT, "OBJECT", "ENCODING", key));
                steps.add(Step.of(SAME_MOMENT, "PEXPIRETIME", key));
            }
        }
        return steps;
    }

    private static Step reading(String key, String type) {
        return switch (type) {
            case "list" -> Step.of(Rule.EXACT, "LRANGE", key, "0", "-1");
            case "set" -> Step.of(Rule.UNORDERED, "SMEMBERS", key);
            case "hash" -> Step.of(Rule.UNORDERED_PAIRS, "HGETALL", key);
            case "zset" -> Step.of(Rule.EXACT, "ZRANGE", key, "0", "-1", "WITHSCORES");
            case "stream" -> Step.of(Rule.EXACT, "XRANGE", key, "-", "+");
            case "array" -> Step.of(Rule.EXACT, "ARSCAN", key, "0", "18446744073709551614");
            default -> Step.of(Rule.EXACT, "GET", key);
        };
    }
}

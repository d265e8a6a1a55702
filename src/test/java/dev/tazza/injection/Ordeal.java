package dev.tazza.injection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.engine.StartupException;
import dev.tazza.persistence.FaultyDisk;
import dev.tazza.replication.Links;
import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.wiring.OpenServer;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * One seed's run. A primary and its replica write, save, rewrite and sync while their {@link FaultPlan}s strike, and
 * what a crash would have left is loaded under faults too. It checks three rules:
 *
 * <ol>
 *   <li>An acknowledged write is in the AOF.
 *   <li>What was accepted can be saved, synced and loaded again.
 *   <li>What is refused changes nothing.
 * </ol>
 */
public final class Ordeal {
    private static final int ROUNDS = 2;
    private static final int STEPS = 60;
    private static final int MAX_FAILED_STARTS = 50;
    private static final long LONGEST_RETRY_MILLIS = 5000;

    /** A disk as a crash would have left it, and what clients had been told by then. */
    private record Crash(FaultyDisk disk, Map<Element, Boolean> told) {}

    private final SplittableRandom random;
    private final FaultPlan primaryPlan;
    private final FaultPlan replicaPlan;
    private final FaultPlan replayPlan;
    private final FaultyDisk primaryDisk;
    private final FaultyDisk replicaDisk;
    private final boolean syncsAlways;
    private final String[] settings;

    /** Whether each element is there, by the replies. One whose client was cut off could be either, and is left out. */
    private final Map<Element, Boolean> told = new LinkedHashMap<>();

    private final List<Element> elements = new ArrayList<>();
    private final List<Crash> crashes = new ArrayList<>();
    private OpenServer primary;
    private OpenServer replica;
    private Cli writer;

    private Ordeal(long seed) {
        random = new SplittableRandom(seed);
        primaryPlan = new FaultPlan(random.nextLong());
        replicaPlan = new FaultPlan(random.nextLong());
        replayPlan = new FaultPlan(random.nextLong());
        primaryDisk = primaryPlan.afflict(new FaultyDisk());
        replicaDisk = replicaPlan.afflict(new FaultyDisk());
        syncsAlways = random.nextBoolean();
        settings = new String[] {
            "appendonly yes",
            "appendfsync " + (syncsAlways ? "always" : "everysec"),
            "aof-use-rdb-preamble " + yesOrNo(),
            "rdbcompression " + yesOrNo(),
            "repl-diskless-sync " + yesOrNo(),
            "list-compress-depth " + random.nextInt(2),
            "list-max-listpack-size " + (random.nextBoolean() ? -2 : 2),
            "repl-diskless-sync-delay 0",
            "repl-ping-replica-period 1",
            "repl-timeout 5",
            "hz 100"
        };
    }

    /** Returns the faults that struck. */
    public static List<String> run(long seed) {
        Ordeal ordeal = new Ordeal(seed);
        try {
            ordeal.run();
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(
                    "Seed " + seed + " fails.\nPrimary: " + ordeal.primaryPlan.struck() + "\nReplica: "
                            + ordeal.replicaPlan.struck() + "\nReplay: " + ordeal.replayPlan.struck(),
                    e);
        }
        return Stream.of(ordeal.primaryPlan, ordeal.replicaPlan, ordeal.replayPlan)
                .flatMap(plan -> plan.struck().stream())
                .toList();
    }

    private void run() {
        try (OpenServer first = new OpenServer(primaryDisk, primaryPlan, settings);
                OpenServer second = new OpenServer(replicaDisk, replicaPlan, settings)) {
            primary = first;
            replica = second;
            writer = primary.connect();
            replica.connect().run("REPLICAOF 127.0.0.1 " + primary.port());
            for (int round = 0; round < ROUNDS; round++) {
                arm(true);
                int crashStep = random.nextInt(STEPS / 2, STEPS);
                for (int step = 0; step < STEPS; step++) {
                    step();
                    if (step == crashStep) {
                        crashes.add(new Crash(crashed(), Map.copyOf(told)));
                    }
                }
                awaitReplica();
                arm(false);
                checkRecovery();
            }
        }
        crashes.forEach(this::checkReplay);
    }

    private void step() {
        switch (random.nextInt(20)) {
            case 0 -> order("BGSAVE");
            case 1 -> order("BGREWRITEAOF");
            case 2 -> order("SAVE");
            // A snapshot that dawdles has its keys changed under it.
            case 3 -> order("CONFIG SET rdb-key-save-delay " + (random.nextBoolean() ? 5000 : 0));
            case 4 -> {
                order(random.nextBoolean() ? "DEBUG CHANGE-REPL-ID" : "PING");
                order("CLIENT KILL TYPE replica");
            }
            case 5, 6 -> transact(List.of(newElement(), newElement(), newElement()));
            case 7, 8, 9 -> {
                Element element = elements.isEmpty() ? newElement() : elements.get(random.nextInt(elements.size()));
                note(element, false, call(element.removal()));
            }
            default -> {
                Element element = newElement();
                note(element, true, call(element.addition()));
            }
        }
    }

    private Element newElement() {
        Element element = Element.draw(elements.size() + 1, random);
        elements.add(element);
        told.put(element, false);
        return element;
    }

    private void transact(List<Element> added) {
        if (!isReply(call(List.of("MULTI")), "OK")) {
            return;
        }
        for (Element element : added) {
            if (!isReply(call(element.addition()), "QUEUED")) {
                reconnect();
                return;
            }
        }
        Reply replies = call(List.of("EXEC"));
        for (int i = 0; i < added.size(); i++) {
            note(added.get(i), true, replies == null || replies.isError() ? replies : replies.item(i));
        }
        if (replies == null || replies.isError()) {
            reconnect();
        }
    }

    private void note(Element element, boolean present, Reply reply) {
        if (reply == null) {
            told.remove(element);
        } else if (!reply.isError()) {
            told.put(element, present);
        } else if (reply.text().contains("MISCONF")) {
            awaitWritable();
        } else {
            assertTrue(reply.text().contains("OOM"), reply::toString);
        }
    }

    private void order(String line) {
        Reply reply = call(Cli.words(line));
        assertFalse(reply != null && reply.isError() && reply.text().contains("internal error"), line);
    }

    /** Null if the connection is lost. */
    private Reply call(List<String> words) {
        try {
            return writer.call(words);
        } catch (UncheckedIOException lost) {
            assertFalse(lost.getCause() instanceof SocketTimeoutException, words.get(0) + " got no answer");
            reconnect();
            return null;
        }
    }

    private void reconnect() {
        writer.close();
        writer = primary.connect();
    }

    private void awaitWritable() {
        Await.until("writes to be accepted", () -> {
            primary.advanceMillis(LONGEST_RETRY_MILLIS);
            return isReply(call(List.of("PING")), "PONG");
        });
    }

    /** With the faults still on, so that the sync meets some. */
    private void awaitReplica() {
        Await.until("the replica to be linked", () -> {
            primary.advanceMillis(LONGEST_RETRY_MILLIS);
            hurryReplica();
            Reply role = call(List.of("INFO", "replication"));
            return role != null && role.text().contains("state=online");
        });
    }

    /** A replica waits by the real clock before it dials again, unless it is given another name for its primary. */
    private void hurryReplica() {
        replica.advanceMillis(LONGEST_RETRY_MILLIS);
        try (Cli cli = replica.connect()) {
            Reply role = cli.call("ROLE");
            if (!role.isError() && role.item(3).text().equals("connect")) {
                String otherName = role.item(1).text().equals("localhost") ? "127.0.0.1" : "localhost";
                cli.call("REPLICAOF " + otherName + " " + primary.port());
            }
        } catch (UncheckedIOException lost) {
            assertFalse(lost.getCause() instanceof SocketTimeoutException, "the replica gave no answer");
        }
    }

    private void checkRecovery() {
        Cli cli = settled(primary);
        assertTold(told, cli, "in memory");
        String digest = cli.call("DEBUG DIGEST").text();
        assertEquals(digest, digestAfterStart(crashed(), settings), "the AOF");
        cli.run("SAVE");
        assertEquals(digest, digestAfterStart(primaryDisk.afterPowerLoss(random)), "the RDB file");

        Cli following = replica.connect();
        Await.until("the replica to be linked", () -> {
            hurryReplica();
            return "up".equals(following.info("master_link_status"));
        });
        Links.assertSameData(cli, following);
        settled(replica);
        assertEquals(digest, digestAfterStart(replicaDisk.afterKill(), settings), "the replica's AOF");
    }

    /** A start that fails must say so, and leave files from which a later one works. */
    private void checkReplay(Crash crash) {
        FaultyDisk disk = crash.disk;
        for (int attempt = 0; attempt < MAX_FAILED_STARTS; attempt++) {
            replayPlan.arm(true);
            try (OpenServer restarted = new OpenServer(replayPlan.afflict(disk), replayPlan, settings)) {
                replayPlan.arm(false);
                assertTold(crash.told, restarted.connect(), "after a crash");
                return;
            } catch (StartupException | OutOfMemoryError refused) {
                disk = disk.afterKill();
            }
        }
        throw new AssertionError("The server does not start again");
    }

    private FaultyDisk crashed() {
        return syncsAlways ? primaryDisk.afterPowerLoss(random.split()) : primaryDisk.afterKill();
    }

    private void arm(boolean on) {
        primaryPlan.arm(on);
        replicaPlan.arm(on);
    }

    private String yesOrNo() {
        return random.nextBoolean() ? "yes" : "no";
    }

    /** Waits until the server takes writes and has no snapshot to take. */
    private static Cli settled(OpenServer server) {
        Cli cli = server.connect();
        cli.run("CONFIG SET rdb-key-save-delay 0");
        Await.until("the server to recover", () -> {
            server.advanceMillis(LONGEST_RETRY_MILLIS);
            String info = cli.call("INFO persistence").text();
            return Stream.of(
                            "aof_last_write_status:ok",
                            "aof_rewrite_in_progress:0",
                            "aof_rewrite_scheduled:0",
                            "rdb_bgsave_in_progress:0")
                    .allMatch(info::contains);
        });
        return cli;
    }

    private static String digestAfterStart(FaultyDisk disk, String... settings) {
        try (OpenServer server = new OpenServer(disk, settings)) {
            return server.connect().call("DEBUG DIGEST").text();
        }
    }

    private static void assertTold(Map<Element, Boolean> told, Cli cli, String where) {
        told.forEach((element, present) -> assertEquals(present, element.isIn(cli), element + " " + where));
    }

    private static boolean isReply(Reply reply, String text) {
        return reply != null && !reply.isError() && reply.text().equals(text);
    }
}

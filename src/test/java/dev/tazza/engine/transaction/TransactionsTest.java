package dev.tazza.engine.transaction;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.command.pubsub.PublishCommands;
import dev.tazza.command.string.StringCommands;
import dev.tazza.command.transaction.TransactionCommands;
import dev.tazza.config.Settings;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Gates;
import dev.tazza.engine.Journal;
import dev.tazza.engine.Observers;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerStats;
import dev.tazza.engine.pubsub.PubSub;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.resp.CommandError;
import dev.tazza.testing.Cli;
import java.time.InstantSource;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a transaction sends to the log and the replicas, and how one that comes from there is applied. */
class TransactionsTest {
    private final Settings settings = new Settings();
    private final Keyspace keyspace = new Keyspace(settings, new SplittableRandom(1), new SipHash(1, 2));
    private final ServerStats stats = new ServerStats(1);
    private final Clients clients = new Clients(keyspace, InstantSource.system(), stats);
    private final Journal journal = new Journal(keyspace);
    private final Gates gates = new Gates();
    private final StringBuilder log = record(Journal.Target.AOF);
    private final StringBuilder replicas = record(Journal.Target.REPLICAS);
    private final CommandRunner runner;

    TransactionsTest() {
        CommandTable table = new CommandTable();
        Observers observers = new Observers();
        Scheduler scheduler = new Scheduler();
        runner = new CommandRunner(table, keyspace, journal, observers, stats, InstantSource.system(), clients);
        Watches watches = new Watches(keyspace, scheduler);
        Transactions transactions = new Transactions(
                runner, gates, observers, scheduler, watches, stats, settings.network.clientQueryBufferLimit);
        table.include(
                new StringCommands(keyspace),
                new TransactionCommands(transactions, watches),
                new PublishCommands(new PubSub(gates, scheduler)));
    }

    @Test
    void theEffectsGoOutTogetherAndMessagesOnlyToReplicas() {
        run(Client.Kind.NORMAL, "MULTI", "SET a 1", "GET a", "PUBLISH c m", "SET b 2", "EXEC");
        assertEquals(Cli.encodeLines("MULTI", "SELECT 0", "SET a 1", "SET b 2", "EXEC"), log.toString());
        assertEquals(
                Cli.encodeLines("MULTI", "SELECT 0", "SET a 1", "PUBLISH c m", "SET b 2", "EXEC"), replicas.toString());
    }

    @Test
    void aTransactionThatChangesNothingSendsNothing() {
        run(Client.Kind.NORMAL, "MULTI", "GET a", "EXEC", "MULTI", "SET a 1", "DISCARD");
        assertEquals("", log.toString() + replicas);
    }

    @ParameterizedTest
    @CsvSource({"PRIMARY", "LOADER"})
    void onlyWholeTransactionsAreReplayedAndNoRuleStopsThem(Client.Kind kind) {
        gates.raise(Gates.Stage.ACL, call -> {
            throw new CommandError("NOPERM nobody may do anything");
        });
        run(kind, "MULTI", "SET a 1", "SET b 2", "EXEC", "MULTI", "SET c 3");
        assertEquals(2, keyspace.database(0).size());
        assertEquals(kind == Client.Kind.LOADER, log.isEmpty());
    }

    private void run(Client.Kind kind, String... lines) {
        Client client = clients.internal(kind);
        for (String line : lines) {
            assertNull(runner.run(
                    client, Words.split(Slice.of(line)), call -> gates.admit(call, Gates.Stage.TRANSACTION)));
            runner.settle();
        }
    }

    private StringBuilder record(Journal.Target target) {
        StringBuilder received = new StringBuilder();
        journal.connect(target, new Journal.Sink() {
            @Override
            public void append(Slice bytes) {
                received.append(bytes);
            }

            @Override
            public long endUnit() {
                return received.length();
            }

            @Override
            public void lose() {
                received.append("(lost)");
            }
        });
        return received;
    }
}

package dev.tazza.engine.transaction;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Gate;
import dev.tazza.engine.Gates;
import dev.tazza.engine.Observers;
import dev.tazza.engine.OnDemand;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerStats;
import dev.tazza.engine.memory.Allowance;
import dev.tazza.resp.CommandError;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Queues commands and runs them as one. Queuing is a gate, so whoever runs commands for a primary or a log has
 * transactions by asking {@link Gates.Stage#TRANSACTION}.
 */
public final class Transactions {
    private static final Logger LOG = LoggerFactory.getLogger(Transactions.class);
    private static final Slice QUEUED = Slice.of("+QUEUED\r\n");
    private static final String GENERAL_CODE = "ERR ";

    private final CommandRunner runner;
    private final Gates gates;
    private final Watches watches;
    private final ServerStats stats;
    private final NumberSetting inputLimit;
    private final OnDemand queuing;
    private final Gate permissions = this::checkPermissionsAgain;

    public Transactions(
            CommandRunner runner,
            Gates gates,
            Observers observers,
            Scheduler scheduler,
            Watches watches,
            ServerStats stats,
            NumberSetting inputLimit) {
        this.runner = runner;
        this.gates = gates;
        this.watches = watches;
        this.stats = stats;
        this.inputLimit = inputLimit;
        queuing = new OnDemand(scheduler, this::raiseGates, this::lowerGates);
        observers.onRejection(this::rejected);
    }

    /** The flags by which the gates judge a call of EXEC. */
    public static int flagsOfExec(Call call) {
        Transaction transaction = Transaction.of(call.client());
        int own = call.command().flagBits();
        return transaction == null ? own : transaction.adjust(own);
    }

    public void begin(Client client) {
        client.attach(Transaction.class, owner -> new Transaction(owner, queuing))
                .begin();
    }

    /** Ends the client's transaction, if it has one, and its watches. */
    public void discard(Client client) {
        Transaction transaction = Transaction.of(client);
        if (transaction != null) {
            transaction.reset();
        }
        watches.forget(client);
    }

    /** Ends the client's transaction by running it, unless that has been called off, and writes the reply. */
    public void execute(Client client, Transaction transaction) {
        try {
            if (transaction.isRefused()) {
                throw new CommandError("EXECABORT Transaction discarded because of previous errors.");
            }
            if (!watches.areIntact(client)) {
                client.reply().nilArray();
                return;
            }
            watches.forget(client);
            client.reply().array(transaction.size());
            for (List<Slice> words : transaction.start()) {
                runner.run(client, words, permissions);
            }
        } finally {
            discard(client);
        }
    }

    private void raiseGates() {
        gates.raise(Gates.Stage.NO_MULTI, Transactions::refuseUnfit);
        gates.raise(Gates.Stage.TRANSACTION, this::queue);
    }

    private void lowerGates() {
        gates.lower(Gates.Stage.NO_MULTI);
        gates.lower(Gates.Stage.TRANSACTION);
    }

    private static boolean refuseUnfit(Call call) {
        if (call.client().is(ClientFlag.IN_TRANSACTION) && call.command().has(Flag.NO_MULTI)) {
            throw CommandError.of("Command not allowed inside a transaction");
        }
        return true;
    }

    private boolean queue(Call call) {
        Client client = call.client();
        Transaction transaction = Transaction.of(client);
        if (transaction == null || runsAtOnce(call.command())) {
            return true;
        }
        if (!transaction.isRefused() && (client.isReplaying() || hasRoom(client, transaction.bytesWith(call)))) {
            transaction.add(call);
        }
        call.reply().raw(QUEUED);
        return false;
    }

    private boolean hasRoom(Client client, long bytes) {
        if (bytes > inputLimit.get()) {
            LOG.warn("Closing client id={}, whose transaction has outgrown client-query-buffer-limit.", client.id());
            stats.inputLimitDisconnections++;
            client.close();
            return false;
        }
        Allowance.require(bytes);
        return true;
    }

    private static boolean runsAtOnce(Command command) {
        return switch (command.name()) {
            case "exec", "discard", "multi", "watch", "quit", "reset" -> true;
            default -> false;
        };
    }

    private boolean checkPermissionsAgain(Call call) {
        try {
            return call.client().isReplaying() || gates.admit(call, Gates.Stage.ACL);
        } catch (CommandError denial) {
            throw new CommandError("NOPERM ACLs rules changed between the moment the transaction was accumulated and"
                    + " the EXEC call. This command is no longer allowed for the following reason: "
                    + reasonFor(denial));
        }
    }

    private static String reasonFor(CommandError denial) {
        return switch (denial.reply()) {
            case "NOPERM No permissions to access a key" -> "no permission to touch the specified keys";
            case "NOPERM No permissions to access a channel" ->
                "no permission to access one of the channels used as arguments";
            case "NOPERM No permissions to access database" -> "no permission to access the database";
            default -> "no permission to execute the command or subcommand";
        };
    }

    private CommandError rejected(Call call, CommandError error) {
        if (call.isKnown()
                && call.command().name().equals("exec")
                && call.client().kind() != Client.Kind.SCRIPT) {
            discard(call.client());
            if (error.kind() == CommandError.Kind.ROUTING) {
                // Cluster clients act on its code.
                return error;
            }
            String cause = error.reply();
            return new CommandError("EXECABORT Transaction discarded because of: "
                    + (cause.startsWith(GENERAL_CODE) ? cause.substring(GENERAL_CODE.length()) : cause));
        }
        Transaction transaction = Transaction.of(call.client());
        if (transaction != null && !transaction.isRunning()) {
            transaction.refuse();
        }
        return error;
    }
}

package dev.tazza.command.transaction;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.ALLOW_BUSY;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.SKIP_SLOWLOG;
import static dev.tazza.engine.Flag.STALE;
import static dev.tazza.engine.KeyFlag.RO;

import dev.tazza.engine.Call;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.transaction.Transaction;
import dev.tazza.engine.transaction.Transactions;
import dev.tazza.engine.transaction.Watches;
import dev.tazza.resp.CommandError;

/** Running several commands as one. */
public final class TransactionCommands implements CommandFamily {
    private final Transactions transactions;
    private final Watches watches;

    public TransactionCommands(Transactions transactions, Watches watches) {
        this.transactions = transactions;
        this.watches = watches;
    }

    @Override
    public Group group() {
        return Group.TRANSACTIONS;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("multi", this::multi)
                .arity(1)
                .flags(NO_SCRIPT, LOADING, STALE, FAST, ALLOW_BUSY)
                .since("1.2.0")
                .summary("Begins a transaction: the commands that follow are queued."));
        table.add(command("exec", this::exec)
                .arity(1)
                .flags(NO_SCRIPT, LOADING, STALE, SKIP_SLOWLOG)
                .flagsOfCall(Transactions::flagsOfExec)
                .since("1.2.0")
                .summary("Runs the queued commands with nothing in between, unless a watch is broken."));
        table.add(command("discard", this::discard)
                .arity(1)
                .flags(NO_SCRIPT, LOADING, STALE, FAST, ALLOW_BUSY)
                .since("2.0.0")
                .summary("Drops the queued commands and all watches."));
        table.add(command("watch", this::watch)
                .arity(-2)
                .flags(NO_SCRIPT, LOADING, STALE, FAST, ALLOW_BUSY)
                .keysFrom(1, RO)
                .since("2.2.0")
                .syntax("key [key ...]")
                .summary("Makes the next transaction depend on the keys staying as they are."));
        table.add(command("unwatch", this::unwatch)
                .arity(1)
                .flags(NO_SCRIPT, LOADING, STALE, FAST, ALLOW_BUSY)
                .since("2.2.0")
                .summary("Drops all watches."));
    }

    private void multi(Call call) {
        if (call.client().is(ClientFlag.IN_TRANSACTION)) {
            throw CommandError.of("MULTI calls can not be nested");
        }
        transactions.begin(call.client());
        call.reply().ok();
    }

    private void exec(Call call) {
        Transaction transaction = Transaction.of(call.client());
        if (transaction == null) {
            throw CommandError.of("EXEC without MULTI");
        }
        transactions.execute(call.client(), transaction);
    }

    private void discard(Call call) {
        if (!call.client().is(ClientFlag.IN_TRANSACTION)) {
            throw CommandError.of("DISCARD without MULTI");
        }
        transactions.discard(call.client());
        call.reply().ok();
    }

    private void watch(Call call) {
        if (call.client().is(ClientFlag.IN_TRANSACTION)) {
            throw CommandError.of("WATCH inside MULTI is not allowed");
        }
        watches.watch(call);
        call.reply().ok();
    }

    private void unwatch(Call call) {
        watches.forget(call.client());
        call.reply().ok();
    }
}

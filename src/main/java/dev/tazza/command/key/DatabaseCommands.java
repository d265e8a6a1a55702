package dev.tazza.command.key;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;

import dev.tazza.acl.AclCategory;
import dev.tazza.command.support.DatabaseIndex;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.engine.Journal;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.resp.CommandError;
import java.util.function.Consumer;

/** Counting, emptying and exchanging whole databases. Each takes constant time, so ASYNC and SYNC are alike. */
public final class DatabaseCommands implements CommandFamily {
    private final Keyspace keyspace;
    private Runnable afterFlushAll = () -> {};

    public DatabaseCommands(Keyspace keyspace) {
        this.keyspace = keyspace;
    }

    /** Sets what FLUSHALL does once the keys are gone and before it replies, so that the files follow suit. */
    public void afterFlushAll(Runnable step) {
        afterFlushAll = step;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("dbsize", call -> call.reply().integer(call.db().size()))
                .arity(1)
                .flags(READ_ONLY, FAST)
                .categories(AclCategory.KEYSPACE)
                .tips("request_policy:all_shards", "response_policy:agg_sum")
                .since("1.0.0")
                .summary("Counts the keys of the selected database."));
        table.add(flusher("flushdb", Database::flush).summary("Deletes every key of the selected database."));
        table.add(flusher("flushall", selected -> flushAll()).summary("Deletes every key of every database."));
        table.add(command("swapdb", this::swap)
                .arity(3)
                .flags(WRITE, FAST)
                .categories(AclCategory.KEYSPACE, AclCategory.DANGEROUS)
                .since("4.0.0")
                .syntax("index1:integer index2:integer")
                .summary("Exchanges the keys of two databases."));
    }

    private static Declaration flusher(String name, Consumer<Database> action) {
        return command(name, call -> flush(call, action))
                .arity(-1)
                .flags(WRITE)
                .categories(AclCategory.KEYSPACE, AclCategory.DANGEROUS)
                .tips("request_policy:all_shards", "response_policy:all_succeeded")
                .since("1.0.0")
                .syntax("[ASYNC | SYNC]");
    }

    private static void flush(Call call, Consumer<Database> action) {
        Arguments options = call.argumentsFrom(1);
        if (!options.take("ASYNC")) {
            options.take("SYNC");
        }
        options.end();
        action.accept(call.db());
        // A writable replica may hold keys even when this server had none.
        call.propagateTo(Journal.Target.values());
        call.reply().ok();
    }

    private void flushAll() {
        keyspace.flushAll();
        afterFlushAll.run();
    }

    private void swap(Call call) {
        CommandError.refuseIf(call.db().isClustered(), "SWAPDB is not allowed in cluster mode");
        long first = call.longArg(1, Integer.MIN_VALUE, Integer.MAX_VALUE, "invalid first DB index");
        long second = call.longArg(2, Integer.MIN_VALUE, Integer.MAX_VALUE, "invalid second DB index");
        keyspace.swap(DatabaseIndex.select(keyspace, first), DatabaseIndex.select(keyspace, second));
        call.reply().ok();
    }
}

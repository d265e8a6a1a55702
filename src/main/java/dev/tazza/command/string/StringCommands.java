package dev.tazza.command.string;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.engine.KeyFlag.VARIABLE_FLAGS;
import static dev.tazza.value.ValueType.STRING;

import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.value.StringValue;

/** Reading and replacing whole strings. */
public final class StringCommands implements CommandFamily {
    private static final Event SET = new Event("set", Event.Category.STRING);

    @Override
    public Group group() {
        return Group.STRING;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("get", this::get)
                .arity(2)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .since("1.0.0")
                .syntax("key")
                .summary("Returns a string."));
        table.add(command("set", this::set)
                .arity(3)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, ACCESS, UPDATE, VARIABLE_FLAGS)
                .since("1.0.0")
                .syntax("key value")
                .summary("Stores a string, whatever the key held."));
    }

    private void get(Call call) {
        StringValue string = call.db().read(call.key(), STRING);
        if (string == null) {
            call.reply().nil();
        } else {
            string.writeTo(call.reply());
        }
    }

    private void set(Call call) {
        StringValue string = call.db().putString(call.key(), call.arg(2));
        call.db().expireAt(string, Database.NO_EXPIRY);
        call.changed(string, SET);
        call.reply().ok();
    }
}

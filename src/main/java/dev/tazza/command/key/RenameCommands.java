package dev.tazza.command.key;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.INSERT;
import static dev.tazza.engine.KeyFlag.OW;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.DatabaseIndex;
import dev.tazza.config.type.EventClass;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.resp.CommandError;
import dev.tazza.value.Value;
import dev.tazza.value.ValueType;

/** Giving a value another key, or another database. */
public final class RenameCommands implements CommandFamily {
    private static final Event RENAME_FROM = new Event("rename_from", EventClass.GENERIC);
    private static final Event RENAME_TO = new Event("rename_to", EventClass.GENERIC);
    private static final Event MOVE_FROM = new Event("move_from", EventClass.GENERIC);
    private static final Event MOVE_TO = new Event("move_to", EventClass.GENERIC);
    private static final Event COPY_TO = new Event("copy_to", EventClass.GENERIC);

    private final Keyspace keyspace;

    public RenameCommands(Keyspace keyspace) {
        this.keyspace = keyspace;
    }

    @Override
    public Group group() {
        return Group.GENERIC;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("rename", this::rename)
                .arity(3)
                .flags(WRITE)
                .key(1, RW, ACCESS, DELETE)
                .key(2, OW, UPDATE)
                .since("1.0.0")
                .syntax("key newkey")
                .summary("Renames a key, replacing any that has the new name."));
        table.add(command("renamenx", this::renameIfFree)
                .arity(3)
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, DELETE)
                .key(2, OW, INSERT)
                .since("1.0.0")
                .syntax("key newkey")
                .summary("Renames a key unless the new name is taken."));
        table.add(command("move", this::move)
                .arity(3)
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, UPDATE)
                .since("1.0.0")
                .syntax("key db:integer")
                .summary("Moves a key to a database that does not have it."));
        table.add(command("copy", this::copy)
                .arity(-3)
                .flags(WRITE, DENY_OOM)
                .key(1, RO, ACCESS)
                .key(2, OW, UPDATE)
                .since("6.2.0")
                .syntax("source:key destination:key [DB destination-db:integer] [REPLACE]")
                .summary("Copies a value, with its expiry, to another key."));
    }

    private void rename(Call call) {
        rename(call, true);
        call.reply().ok();
    }

    private void renameIfFree(Call call) {
        call.reply().integer(rename(call, false));
    }

    private static boolean rename(Call call, boolean replace) {
        Database db = call.db();
        Value value = db.write(call.key());
        if (value == null) {
            throw CommandError.noSuchKey();
        }
        Slice name = call.arg(2);
        if (name.equals(call.key()) || (!replace && db.write(name) != null)) {
            return false;
        }
        ValueType<?> former = db.typeOf(name);
        Value moved = transfer(value, db, db, name, RENAME_FROM);
        db.changed(moved, RENAME_TO, 0);
        db.overwrote(moved, former);
        return true;
    }

    private void move(Call call) {
        CommandError.refuseIf(call.db().isClustered(), "MOVE is not allowed in cluster mode");
        Database target = DatabaseIndex.parse(keyspace, call.arg(2));
        if (target.equals(call.db())) {
            throw sameObject();
        }
        Value value = call.db().write(call.key());
        if (value == null || target.write(call.key()) != null) {
            call.reply().integer(0);
            return;
        }
        target.changed(transfer(value, call.db(), target, call.key(), MOVE_FROM), MOVE_TO, 0);
        call.reply().integer(1);
    }

    /** Moves a value with its expiry and its history of use. Its departure is reported, but not yet its arrival. */
    private static Value transfer(Value value, Database source, Database target, Slice name, Event departure) {
        Value moved = target.put(name, value);
        target.expireAt(moved, source.expiresAtMillis(value));
        target.restoreUse(moved, source.idleSeconds(value), source.frequency(value));
        source.delete(value, departure);
        return moved;
    }

    private void copy(Call call) {
        Database target = call.db();
        boolean replace = false;
        Arguments options = call.argumentsFrom(3);
        while (options.hasNext()) {
            if (options.take("REPLACE")) {
                replace = true;
            } else if (options.take("DB", 1)) {
                CommandError.refuseIf(
                        DatabaseIndex.isBarred(call, options.peek()),
                        "Copying to another database is not allowed in cluster mode");
                target = DatabaseIndex.parse(keyspace, options.next());
            } else {
                throw CommandError.syntax();
            }
        }
        Slice name = call.arg(2);
        if (target.equals(call.db()) && name.equals(call.key())) {
            throw sameObject();
        }
        Value value = call.db().read(call.key());
        if (value == null || (!replace && target.write(name) != null)) {
            call.reply().integer(0);
            return;
        }
        ValueType<?> former = target.typeOf(name);
        Value copy = target.put(name, value.copy());
        target.expireAt(copy, call.db().expiresAtMillis(value));
        target.changed(copy, COPY_TO);
        target.overwrote(copy, former);
        call.reply().integer(1);
    }

    private static CommandError sameObject() {
        return CommandError.of("source and destination objects are the same");
    }
}

package dev.tazza.command.string;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.INSERT;
import static dev.tazza.engine.KeyFlag.OW;
import static dev.tazza.engine.KeyFlag.UPDATE;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.ExpiryUnit;
import dev.tazza.command.support.KeyRuns;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeyFlag;
import dev.tazza.engine.KeySpec;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StringValue;

/** Storing several strings at once. */
final class MultiSetCommands implements CommandFamily {
    private static final String PAIRS = "key value [key value ...]";

    private final KeyRuns keys;
    private final SetOptions options = new SetOptions();

    MultiSetCommands(KeyRuns keys) {
        this.keys = keys;
    }

    @Override
    public Group group() {
        return Group.STRING;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(pairwise("mset", this::setMany, UPDATE)
                .tips("request_policy:multi_shard", "response_policy:all_succeeded")
                .summary("Stores several strings at once."));
        table.add(pairwise("msetnx", this::setManyIfAbsent, INSERT)
                .summary("Stores several strings, or none if any of the keys is taken."));
        table.add(command("msetex", this::setManyExpiring)
                .arity(-4)
                .flags(WRITE, DENY_OOM)
                .keys(new KeySpec.AtIndex(1), new KeySpec.Counted(2), OW, UPDATE)
                .tips("request_policy:multi_shard", "response_policy:all_succeeded")
                .since("8.4.0")
                .syntax("numkeys:integer " + PAIRS + " [NX | XX] [" + ExpiryUnit.SYNTAX + " | KEEPTTL]")
                .summary("Stores several strings with one expiry, or none if any key fails the condition."));
    }

    private static Declaration pairwise(String name, Command.Handler handler, KeyFlag permission) {
        return command(name, handler)
                .arity(-3)
                .flags(WRITE, DENY_OOM)
                .keys(new KeySpec.AtIndex(1), new KeySpec.Range(-1, 2, 0), OW, permission)
                .since("1.0.1")
                .syntax(PAIRS);
    }

    private void setMany(Call call) {
        requirePairs(call);
        storePairs(call);
        call.reply().ok();
    }

    private void setManyIfAbsent(Call call) {
        requirePairs(call);
        boolean absent = true;
        for (int i = 1; absent && i < call.count(); i += 2) {
            absent = call.db().write(keys.key(call, i, 2)) == null;
        }
        if (absent) {
            storePairs(call);
        }
        call.reply().integer(absent);
    }

    private void setManyExpiring(Call call) {
        long pairs = call.longArg(1, 1, Integer.MAX_VALUE, "invalid numkeys value");
        CommandError.refuseIf(2 + 2 * pairs > call.count(), "wrong number of key-value pairs");
        int end = 2 + 2 * (int) pairs;
        options.readForMSetEx(call, end);
        long expiresAtMillis = options.expiresAtMillis(call);
        boolean allowed = true;
        for (int i = 2; allowed && options.asksIfPresent() && i < end; i += 2) {
            allowed = options.admits(call.db().write(keys.key(call, i, 2, 2, end)) != null);
        }
        for (int i = 2; allowed && i < end; i += 2) {
            store(call.db(), keys.key(call, i, 2, 2, end), call.arg(i + 1), expiresAtMillis);
        }
        if (allowed && expiresAtMillis != Database.NO_EXPIRY) {
            call.propagateAs("MSETEX")
                    .add(call, 1, end)
                    .add("PXAT")
                    .add(expiresAtMillis)
                    .end();
        }
        call.reply().integer(allowed);
    }

    private void store(Database db, Slice key, Slice text, long expiresAtMillis) {
        StringValue string = db.putString(key, text);
        if (!options.overridesDefaultExpiry) {
            db.expireAt(string, expiresAtMillis);
        }
        if (expiresAtMillis != Database.NO_EXPIRY) {
            db.changed(string, Event.EXPIRE, 0);
        }
        db.changed(string, StringCommands.SET);
    }

    private static void requirePairs(Call call) {
        if (call.count() % 2 == 0) {
            throw CommandError.wrongArity(call.command().name());
        }
    }

    private void storePairs(Call call) {
        for (int i = 1; i < call.count(); i += 2) {
            StringCommands.store(call.db(), keys.key(call, i, 2), call.arg(i + 1));
        }
    }
}

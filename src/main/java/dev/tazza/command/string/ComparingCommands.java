package dev.tazza.command.string;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.RM;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.VARIABLE_FLAGS;
import static dev.tazza.value.ValueType.STRING;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeyFinder;
import dev.tazza.engine.KeyFlag;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StringValue;
import dev.tazza.value.Value;
import java.util.Set;

/** Deleting a string only if it is as the caller last saw it, and the digest by which a long one is told. */
final class ComparingCommands implements CommandFamily {
    private static final Set<KeyFlag> REMOVES = KeyFlag.setOf(RM, DELETE);
    private static final Set<KeyFlag> COMPARES = KeyFlag.setOf(RW, DELETE);

    @Override
    public Group group() {
        return Group.STRING;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("digest", ComparingCommands::digest)
                .arity(2)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .since("8.4.0")
                .syntax("key")
                .summary("Returns the XXH3 hash of a string, for IFDEQ and IFDNE."));
        table.add(command("delex", ComparingCommands::deleteIf)
                .arity(-2)
                .flags(WRITE, FAST)
                .key(1, RW, DELETE, VARIABLE_FLAGS)
                .findKeysWith(ComparingCommands::findKey)
                .since("8.4.0")
                .syntax("key [" + Comparison.SYNTAX + "]")
                .summary("Deletes a key, or a string only if a comparison holds."));
        table.add(command("delifeq", ComparingCommands::deleteIfEqual)
                .arity(3)
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, DELETE)
                .since("9.0.0")
                .syntax("key value")
                .summary("Deletes a string if it is the one given. It comes from Valkey."));
    }

    private static boolean findKey(Call call, KeyFinder.Visitor visitor) {
        visitor.key(1, call.count() > 2 ? COMPARES : REMOVES);
        return true;
    }

    private static void digest(Call call) {
        StringValue string = call.db().read(call.key(), STRING);
        call.reply().bulkOrNil(string == null ? null : Slice.of(Comparison.digest(string)));
    }

    private static void deleteIf(Call call) {
        if (call.count() == 2) {
            deleteIf(call, true);
            return;
        }
        if (call.count() != 4) {
            throw CommandError.wrongArity(call.command().name());
        }
        Value value = call.db().read(call.key());
        if (value instanceof StringValue string) {
            Comparison comparison = Arguments.toChoice(
                    call.arg(2), Comparison.ALL, "Invalid condition. Use IFEQ, IFNE, IFDEQ, or IFDNE");
            deleteIf(call, comparison.holds(string, call.arg(3)));
        } else {
            CommandError.refuseIf(value != null, "Key should be of string type if conditions are specified");
            call.reply().integer(0);
        }
    }

    private static void deleteIfEqual(Call call) {
        deleteIf(call, Comparison.IFEQ.holds(call.db().write(call.key(), STRING), call.arg(2)));
    }

    private static void deleteIf(Call call, boolean condition) {
        boolean deleted = condition && call.db().delete(call.key());
        if (deleted) {
            call.propagateAs("DEL").add(call.key()).end();
        }
        call.reply().integer(deleted);
    }
}

package dev.tazza.command.key;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.ExpiryUnit;
import dev.tazza.command.support.KeyExpiry;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Database;
import dev.tazza.resp.CommandError;
import dev.tazza.value.Value;

/** Setting, reading and removing the expiry of a key. */
public final class ExpiryCommands implements CommandFamily {
    private static final int NO_KEY = -2;
    private static final int NO_EXPIRY = -1;

    // The conditions, of which a call may give several.
    private static final int NX = 1;
    private static final int XX = 2;
    private static final int GT = 4;
    private static final int LT = 8;

    @Override
    public Group group() {
        return Group.GENERIC;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(setter("expire", ExpiryUnit.EX, "seconds:integer")
                .since("1.0.0")
                .summary("Makes a key expire after so many seconds."));
        table.add(setter("pexpire", ExpiryUnit.PX, "milliseconds:integer")
                .since("2.6.0")
                .summary("Makes a key expire after so many milliseconds."));
        table.add(setter("expireat", ExpiryUnit.EXAT, "unix-time-seconds:unix-time")
                .since("1.2.0")
                .summary("Makes a key expire at a Unix time in seconds."));
        table.add(setter("pexpireat", ExpiryUnit.PXAT, "unix-time-milliseconds:unix-time")
                .since("2.6.0")
                .summary("Makes a key expire at a Unix time in milliseconds."));
        table.add(getter("ttl", ExpiryUnit.EX)
                .tips("nondeterministic_output")
                .since("1.0.0")
                .summary("Tells how many seconds a key has left."));
        table.add(getter("pttl", ExpiryUnit.PX)
                .tips("nondeterministic_output")
                .since("2.6.0")
                .summary("Tells how many milliseconds a key has left."));
        table.add(getter("expiretime", ExpiryUnit.EXAT)
                .since("7.0.0")
                .summary("Tells when a key expires, as a Unix time in seconds."));
        table.add(getter("pexpiretime", ExpiryUnit.PXAT)
                .since("7.0.0")
                .summary("Tells when a key expires, as a Unix time in milliseconds."));
        table.add(command("persist", ExpiryCommands::persist)
                .arity(2)
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE)
                .since("2.2.0")
                .syntax("key")
                .summary("Keeps a key from expiring."));
    }

    private static Declaration setter(String name, ExpiryUnit unit, String amount) {
        return command(name, call -> expire(call, unit))
                .arity(-3)
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE)
                .syntax("key " + amount + " [NX | XX | GT | LT]");
    }

    private static Declaration getter(String name, ExpiryUnit unit) {
        return command(name, call -> report(call, unit))
                .arity(2)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .syntax("key");
    }

    private static void expire(Call call, ExpiryUnit unit) {
        int conditions = readConditions(call.argumentsFrom(3));
        long unixMillis = unit.toUnixMillis(call, call.longArg(2));
        Value value = call.db().write(call.key());
        if (value == null || (conditions & ~conditionsMet(call.db().expiresAtMillis(value), unixMillis)) != 0) {
            call.reply().integer(0);
            return;
        }
        KeyExpiry.set(call, value, unixMillis);
        call.reply().integer(1);
    }

    /** A key without an expiry counts as expiring later than any time. */
    private static int conditionsMet(long currentMillis, long proposedMillis) {
        if (currentMillis == Database.NO_EXPIRY) {
            return NX | LT;
        }
        return XX | (proposedMillis > currentMillis ? GT : 0) | (proposedMillis < currentMillis ? LT : 0);
    }

    private static int readConditions(Arguments options) {
        int conditions = 0;
        while (options.hasNext()) {
            conditions |= condition(options.next());
        }
        if ((conditions & NX) != 0 && conditions != NX) {
            throw CommandError.of("NX and XX, GT or LT options at the same time are not compatible");
        }
        if ((conditions & (GT | LT)) == (GT | LT)) {
            throw CommandError.of("GT and LT options at the same time are not compatible");
        }
        return conditions;
    }

    private static int condition(Slice word) {
        int condition = word.is("NX") ? NX : word.is("XX") ? XX : word.is("GT") ? GT : word.is("LT") ? LT : 0;
        if (condition == 0) {
            throw CommandError.of("Unsupported option " + word);
        }
        return condition;
    }

    private static void report(Call call, ExpiryUnit unit) {
        Value value = call.db().inspect(call.key());
        if (value == null) {
            call.reply().integer(NO_KEY);
            return;
        }
        long unixMillis = call.db().expiresAtMillis(value);
        call.reply().integer(unixMillis == Database.NO_EXPIRY ? NO_EXPIRY : unit.fromUnixMillis(call, unixMillis));
    }

    private static void persist(Call call) {
        Value value = call.db().write(call.key());
        call.reply().integer(value != null && KeyExpiry.remove(call.db(), value));
    }
}

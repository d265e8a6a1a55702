package dev.tazza.command.string;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.STRING;

import dev.tazza.bytes.LongDouble;
import dev.tazza.bytes.Slice;
import dev.tazza.command.support.ExpiryUnit;
import dev.tazza.command.support.KeyExpiry;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Effect;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StringValue;
import org.jspecify.annotations.Nullable;

/**
 * INCREX: a counter with bounds and an expiry. It answers with the value and with what was added to it. A sum beyond
 * the bounds changes nothing or, with SATURATE, stops at the bound.
 */
final class IncrexCommand implements CommandFamily {
    private static final String CROSSED_BOUNDS = "LBOUND can't be greater than UBOUND";

    @Override
    public Group group() {
        return Group.STRING;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("increx", IncrexCommand::run)
                .arity(-2)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, ACCESS, UPDATE)
                .since("8.8.0")
                .syntax("key [BYFLOAT float:double | BYINT integer:integer] [SATURATE] [LBOUND lowerbound]"
                        + " [UBOUND upperbound] [" + ExpiryUnit.SYNTAX + " | PERSIST] [ENX]")
                .summary("Adds to a number within bounds, and sets or clears its expiry."));
    }

    private static void run(Call call) {
        IncrexOptions options = new IncrexOptions(call);
        if (options.floatIncrement == null) {
            addInteger(call, options);
        } else {
            addFloat(call, options, options.floatIncrement);
        }
    }

    private static void addInteger(Call call, IncrexOptions options) {
        long least =
                options.lowerBound == null ? Long.MIN_VALUE : IncrexOptions.toInteger(options.lowerBound, "LBOUND");
        long most = options.upperBound == null ? Long.MAX_VALUE : IncrexOptions.toInteger(options.upperBound, "UBOUND");
        CommandError.refuseIf(least > most, CROSSED_BOUNDS);
        long expiresAtMillis = options.expiresAtMillis(call);
        StringValue string = call.db().write(call.key(), STRING);
        long before = string == null ? 0 : string.isInteger() ? string.integer() : Arguments.toLong(string.bytes());

        long sum = before + options.increment;
        boolean overflows = (sum < before) != (options.increment < 0);
        boolean tooHigh = overflows ? options.increment > 0 : sum > most;
        boolean outside = overflows || tooHigh || sum < least;
        long after = !outside ? sum : !options.saturates ? before : tooHigh ? most : least;
        long added = after - before;
        CommandError.refuseIf((added < 0) != (after < before), "applied increment would overflow");

        if (!outside || options.saturates) {
            store(call, string, Slice.of(after), options, expiresAtMillis);
        }
        call.reply().array(2);
        call.reply().integer(after);
        call.reply().integer(added);
    }

    private static void addFloat(Call call, IncrexOptions options, LongDouble increment) {
        LongDouble least = options.lowerBound == null
                ? LongDouble.max().negate()
                : IncrexOptions.toFloat(options.lowerBound, "LBOUND");
        LongDouble most =
                options.upperBound == null ? LongDouble.max() : IncrexOptions.toFloat(options.upperBound, "UBOUND");
        CommandError.refuseIf(least.compare(most) > 0, CROSSED_BOUNDS);
        long expiresAtMillis = options.expiresAtMillis(call);
        StringValue string = call.db().write(call.key(), STRING);
        LongDouble before = string == null ? LongDouble.ZERO : IncrexOptions.toFloat(string.bytes(), "value");
        CommandError.refuseIf(!before.isFinite(), "value cannot be Infinity");

        LongDouble sum = before.plus(increment);
        boolean tooHigh = sum.isFinite() ? sum.compare(most) > 0 : increment.compare(LongDouble.ZERO) > 0;
        boolean outside = !sum.isFinite() || tooHigh || sum.compare(least) < 0;
        LongDouble after = !outside ? sum : !options.saturates ? before : tooHigh ? most : least;
        LongDouble added = after.plus(before.negate());
        CommandError.refuseIf(!added.isFinite(), "applied increment would be Infinity");

        Slice text = after.toText();
        if (!outside || options.saturates) {
            store(call, string, text, options, expiresAtMillis);
        }
        call.reply().array(2);
        call.reply().real(text.toString());
        call.reply().real(added.toText().toString());
    }

    /** The result is propagated and not the increment, because a replica might compute in another precision. */
    private static void store(
            Call call, @Nullable StringValue found, Slice text, IncrexOptions options, long expiresAtMillis) {
        Database db = call.db();
        boolean expiring = found != null && db.expiresAtMillis(found) != Database.NO_EXPIRY;
        boolean setsExpiry = expiresAtMillis != Database.NO_EXPIRY && !(options.keepsExpiry && expiring);
        if (setsExpiry && db.isAlreadyDue(expiresAtMillis)) {
            KeyExpiry.expireOnArrival(call);
            return;
        }
        StringValue string = found != null ? found : db.writeOrCreate(call.key(), STRING);
        if (options.floatIncrement == null) {
            string.set(text);
        } else {
            string.setText(text);
        }
        if (setsExpiry || options.persists) {
            db.expireAt(string, expiresAtMillis);
        }
        db.changed(string, options.floatIncrement == null ? CounterCommands.INCRBY : CounterCommands.INCRBYFLOAT);
        if (setsExpiry || (options.persists && expiring)) {
            db.changed(string, setsExpiry ? Event.EXPIRE : Event.PERSIST, 0);
        }
        Effect effect = call.propagateAs("SET").add(call.key()).add(text);
        if (setsExpiry) {
            effect.add("PXAT").add(expiresAtMillis);
        } else if (!options.persists) {
            effect.add("KEEPTTL");
        }
        effect.end();
    }
}

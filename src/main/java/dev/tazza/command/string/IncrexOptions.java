package dev.tazza.command.string;

import dev.tazza.bytes.LongDouble;
import dev.tazza.bytes.Slice;
import dev.tazza.command.support.ExpiryUnit;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.keyspace.Database;
import dev.tazza.resp.CommandError;
import org.jspecify.annotations.Nullable;

/** The options of INCREX. Each may be given once. */
final class IncrexOptions {
    long increment = 1;
    /** Null unless the sum is one of floats. */
    @Nullable
    LongDouble floatIncrement;

    @Nullable
    Slice lowerBound;

    @Nullable
    Slice upperBound;

    boolean saturates;
    boolean persists;
    /** ENX: a key that has an expiry keeps it. */
    boolean keepsExpiry;

    private boolean hasIncrement;
    private @Nullable ExpiryUnit unit;
    private int amountIndex;

    IncrexOptions(Call call) {
        for (Arguments options = call.argumentsFrom(2); options.hasNext(); ) {
            if (!takeArithmetic(options)) {
                readExpiry(options);
            }
        }
    }

    /** The time that the options give, or {@link Database#NO_EXPIRY}. Only now is it checked. */
    long expiresAtMillis(Call call) {
        CommandError.refuseIf(keepsExpiry && unit == null, "ENX flag requires an expiration");
        return unit == null ? Database.NO_EXPIRY : unit.parsePositive(call, call.arg(amountIndex));
    }

    static LongDouble toFloat(Slice text, String subject) {
        LongDouble number = LongDouble.parse(text);
        if (number == null) {
            throw CommandError.of(subject + " is not a valid float");
        }
        return number;
    }

    static long toInteger(Slice text, String subject) {
        return Arguments.toLong(text, subject + " is not an integer or out of range");
    }

    private boolean takeArithmetic(Arguments options) {
        if (!hasIncrement && options.take("BYINT", 1)) {
            increment = toInteger(options.next(), "Increment");
            hasIncrement = true;
        } else if (!hasIncrement && options.take("BYFLOAT", 1)) {
            floatIncrement = toFloat(options.next(), "Increment");
            CommandError.refuseIf(!floatIncrement.isFinite(), "BYFLOAT increment cannot be Infinity");
            hasIncrement = true;
        } else if (lowerBound == null && options.take("LBOUND", 1)) {
            lowerBound = options.next();
        } else if (upperBound == null && options.take("UBOUND", 1)) {
            upperBound = options.next();
        } else if (!saturates && options.take("SATURATE")) {
            saturates = true;
        } else {
            return false;
        }
        return true;
    }

    private void readExpiry(Arguments options) {
        if (!persists && !keepsExpiry && options.take("ENX")) {
            keepsExpiry = true;
        } else if (persists || unit != null) {
            throw CommandError.syntax();
        } else if (!keepsExpiry && options.take("PERSIST")) {
            persists = true;
        } else {
            unit = ExpiryUnit.take(options);
            if (unit == null) {
                throw CommandError.syntax();
            }
            amountIndex = options.position();
            options.next();
        }
    }
}

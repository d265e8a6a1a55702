package dev.tazza.command.string;

import dev.tazza.command.support.ExpiryUnit;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.keyspace.Database;
import dev.tazza.resp.CommandError;
import org.jspecify.annotations.Nullable;

/** The options of SET, MSETEX and GETEX. One instance is read again for every call. */
final class SetOptions {
    private enum Form {
        SET,
        MSETEX,
        GETEX
    }

    boolean onlyIfAbsent;
    boolean onlyIfPresent;
    boolean returnsOld;
    /** KEEPTTL for SET, PERSIST for GETEX: the opposite of what each does with an expiry by default. */
    boolean overridesDefaultExpiry;

    @Nullable
    ExpiryUnit unit;

    @Nullable
    Comparison comparison;

    int operandIndex;

    private int amountIndex;

    void readForSet(Call call) {
        read(call.argumentsFrom(3), Form.SET);
    }

    void readForMSetEx(Call call, int first) {
        read(call.argumentsFrom(first), Form.MSETEX);
    }

    void readForGetEx(Call call) {
        read(call.argumentsFrom(2), Form.GETEX);
    }

    /** Whether NX or XX is given. */
    boolean asksIfPresent() {
        return onlyIfAbsent || onlyIfPresent;
    }

    /** Whether NX or XX lets a key be written. */
    boolean admits(boolean present) {
        return present ? !onlyIfAbsent : !onlyIfPresent;
    }

    /** The time that the options give, or {@link Database#NO_EXPIRY}. Only now is the amount checked. */
    long expiresAtMillis(Call call) {
        return unit == null ? Database.NO_EXPIRY : unit.parsePositive(call, call.arg(amountIndex));
    }

    private void read(Arguments options, Form form) {
        boolean forSet = form != Form.GETEX;
        comparison = null;
        onlyIfAbsent = false;
        onlyIfPresent = false;
        returnsOld = false;
        overridesDefaultExpiry = false;
        unit = null;
        while (options.hasNext()) {
            if (forSet && options.take("NX")) {
                onlyIfAbsent = true;
            } else if (forSet && options.take("XX")) {
                onlyIfPresent = true;
            } else if (form == Form.SET && options.take("GET")) {
                returnsOld = true;
            } else if (options.take(forSet ? "KEEPTTL" : "PERSIST")) {
                overridesDefaultExpiry = true;
            } else if (form != Form.SET || !takeComparison(options)) {
                readExpiry(options);
            }
        }
        if ((onlyIfAbsent && onlyIfPresent) || (overridesDefaultExpiry && unit != null)) {
            throw CommandError.syntax();
        }
    }

    /** As in Redis, NX or XX is refused before a comparison and obeyed after one. */
    private boolean takeComparison(Arguments options) {
        Comparison named = Comparison.take(options);
        if (named == null) {
            return false;
        }
        if (asksIfPresent() || (comparison != null && comparison != named)) {
            throw CommandError.syntax();
        }
        comparison = named;
        operandIndex = options.position();
        options.next();
        return true;
    }

    /** A unit may be repeated, and then its last amount counts. */
    private void readExpiry(Arguments options) {
        ExpiryUnit named = ExpiryUnit.take(options);
        if (named == null || (unit != null && unit != named)) {
            throw CommandError.syntax();
        }
        unit = named;
        amountIndex = options.position();
        options.next();
    }
}

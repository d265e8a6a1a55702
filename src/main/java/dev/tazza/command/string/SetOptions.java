package dev.tazza.command.string;

import dev.tazza.command.support.ExpiryUnit;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.keyspace.Database;
import dev.tazza.resp.CommandError;
import org.jspecify.annotations.Nullable;

/** The options of SET and GETEX. One instance is read again for every call. */
final class SetOptions {
    boolean onlyIfAbsent;
    boolean onlyIfPresent;
    boolean returnsOld;
    /** KEEPTTL for SET, PERSIST for GETEX: the opposite of what each does with an expiry by default. */
    boolean overridesDefaultExpiry;

    @Nullable
    ExpiryUnit unit;

    private int amountIndex;

    void readForSet(Call call) {
        read(call.argumentsFrom(3), true);
    }

    void readForGetEx(Call call) {
        read(call.argumentsFrom(2), false);
    }

    /** The time that the options give, or {@link Database#NO_EXPIRY}. Only now is the amount checked. */
    long expiresAtMillis(Call call) {
        return unit == null ? Database.NO_EXPIRY : unit.parsePositive(call, call.arg(amountIndex));
    }

    private void read(Arguments options, boolean forSet) {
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
            } else if (forSet && options.take("GET")) {
                returnsOld = true;
            } else if (options.take(forSet ? "KEEPTTL" : "PERSIST")) {
                overridesDefaultExpiry = true;
            } else {
                readExpiry(options);
            }
        }
        if ((onlyIfAbsent && onlyIfPresent) || (overridesDefaultExpiry && unit != null)) {
            throw CommandError.syntax();
        }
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

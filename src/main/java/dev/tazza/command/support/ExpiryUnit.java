package dev.tazza.command.support;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;
import org.jspecify.annotations.Nullable;

/** The four ways in which commands give and report the time of an expiry, named as the options of SET. */
public enum ExpiryUnit {
    /** Seconds from now. */
    EX(1000, true),
    /** Milliseconds from now. */
    PX(1, true),
    /** Unix time in seconds. */
    EXAT(1000, false),
    /** Unix time in milliseconds. */
    PXAT(1, false);

    /** The four as alternatives in a command's syntax. */
    public static final String SYNTAX = "EX seconds:integer | PX milliseconds:integer"
            + " | EXAT unix-time-seconds:unix-time | PXAT unix-time-milliseconds:unix-time";

    private static final ExpiryUnit[] ALL = values();

    private final long unitMillis;
    private final boolean relative;

    ExpiryUnit(long unitMillis, boolean relative) {
        this.unitMillis = unitMillis;
        this.relative = relative;
    }

    /** Steps over the name of a unit, if one comes next and an amount follows it. */
    public static @Nullable ExpiryUnit take(Arguments options) {
        for (ExpiryUnit unit : ALL) {
            if (options.take(unit.name(), 1)) {
                return unit;
            }
        }
        return null;
    }

    public static @Nullable ExpiryUnit named(Slice word) {
        for (ExpiryUnit unit : ALL) {
            if (word.is(unit.name())) {
                return unit;
            }
        }
        return null;
    }

    public static CommandError invalidTime(Call call) {
        return CommandError.of("invalid expire time in '" + call.command().name() + "' command");
    }

    /** The Unix time in milliseconds that {@code amount} stands for. It may be past, or even negative. */
    public long toUnixMillis(Call call, long amount) {
        try {
            return Math.addExact(Math.multiplyExact(amount, unitMillis), originMillis(call));
        } catch (ArithmeticException overflow) {
            throw invalidTime(call);
        }
    }

    /** Reads an amount that has to be positive, as those of SET and GETEX do, and gives it as Unix milliseconds. */
    public long parsePositive(Call call, Slice text) {
        long amount = Arguments.toLong(text);
        if (amount <= 0) {
            throw invalidTime(call);
        }
        return toUnixMillis(call, amount);
    }

    /** The amount that stands for a Unix time, rounded to the nearest and never negative. */
    public long fromUnixMillis(Call call, long unixMillis) {
        long millis = Math.max(0, unixMillis - originMillis(call));
        return millis / unitMillis + (millis % unitMillis * 2 >= unitMillis ? 1 : 0);
    }

    /** The amount that stands for a Unix time that has not passed, with any part of a unit counted as a whole one. */
    public long fromUnixMillisRoundingUp(Call call, long unixMillis) {
        return (unixMillis - originMillis(call) + unitMillis - 1) / unitMillis;
    }

    private long originMillis(Call call) {
        return relative ? call.nowMillis() : 0;
    }
}

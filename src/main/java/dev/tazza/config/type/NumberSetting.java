package dev.tazza.config.type;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import java.util.List;
import java.util.function.LongConsumer;

/** A whole number within bounds. */
public final class NumberSetting extends Setting {
    public static final long MAX_PORT = 65_535;

    /** How the number is spelled. A size is unsigned, and so are its bounds. */
    public enum Notation {
        DECIMAL,
        SIZE,
        OCTAL
    }

    private final Notation notation;
    private final long min;
    private final long max;
    private long floor = Long.MIN_VALUE;
    private long ceiling = Long.MAX_VALUE;
    private LongConsumer check = number -> {};
    private long written;
    private long value;

    public NumberSetting(String names, Notation notation, long initial, long min, long max) {
        super(names);
        this.notation = notation;
        this.min = min;
        this.max = max;
        written = initial;
        value = initial;
    }

    public static NumberSetting octal(String names, long initial, long max) {
        return new NumberSetting(names, Notation.OCTAL, initial, 0, max);
    }

    /** Makes a value that is within bounds but outside this range count as the nearest one inside. */
    public NumberSetting clampedTo(long lowest, long highest) {
        floor = lowest;
        ceiling = highest;
        return this;
    }

    /** Adds a condition, which refuses a value with an {@link InvalidSettingException}. */
    public NumberSetting checked(LongConsumer condition) {
        check = condition;
        return this;
    }

    public long get() {
        return value;
    }

    /** The value, clamped to the range of an int. */
    public int asInt() {
        return (int) Math.max(Integer.MIN_VALUE, Math.min(value, Integer.MAX_VALUE));
    }

    /** Records what the server itself decided. No listener is told. */
    public void set(long decided) {
        written = Math.max(floor, Math.min(decided, ceiling));
        value = notation == Notation.SIZE ? ByteSizes.saturate(written) : written;
    }

    @Override
    public void parse(String text) {
        long number = read(text);
        boolean within = notation == Notation.SIZE
                ? Long.compareUnsigned(number, min) >= 0 && Long.compareUnsigned(number, max) <= 0
                : number >= min && number <= max;
        if (!within) {
            throw new InvalidSettingException(
                    "argument must be between " + spell(min) + " and " + spell(max) + " inclusive");
        }
        check.accept(number);
        set(number);
    }

    @Override
    public String format() {
        return spell(written);
    }

    @Override
    public String accepts() {
        return switch (notation) {
            case SIZE -> min == 0 ? "size" : "size from " + ByteSizes.format(min);
            case OCTAL -> "octal to " + spell(max);
            case DECIMAL ->
                min == Integer.MIN_VALUE ? "integer" : min + (max >= Integer.MAX_VALUE ? " or more" : " to " + max);
        };
    }

    @Override
    public List<String> lines() {
        return List.of(notation == Notation.SIZE ? ByteSizes.format(written) : format());
    }

    /** The integer that {@code text} spells, or else an {@link InvalidSettingException} with the given reason. */
    public static long parseInteger(String text, String reason) {
        Slice digits = Slice.of(text);
        if (!Longs.isLong(digits)) {
            throw new InvalidSettingException(reason);
        }
        return Longs.parse(digits);
    }

    private long read(String text) {
        return switch (notation) {
            case DECIMAL -> parseInteger(text, "argument couldn't be parsed into an integer");
            case SIZE ->
                ByteSizes.parse(text).orElseThrow(() -> new InvalidSettingException("argument must be a memory value"));
            case OCTAL -> {
                if (!text.matches("-?[0-7]{1,20}")) {
                    throw new InvalidSettingException("argument couldn't be parsed as an octal number");
                }
                yield Long.parseLong(text, 8);
            }
        };
    }

    private String spell(long number) {
        return switch (notation) {
            case DECIMAL -> Long.toString(number);
            case SIZE -> Long.toUnsignedString(number);
            case OCTAL -> Long.toOctalString(number);
        };
    }
}

package dev.tazza.config;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;

/** A whole number. */
public final class NumberSetting extends Setting {
    private long value;

    NumberSetting(String name, long initial) {
        super(name);
        value = initial;
    }

    public long get() {
        return value;
    }

    /** The value, clamped to the range of an int. */
    public int asInt() {
        return (int) Math.max(Integer.MIN_VALUE, Math.min(value, Integer.MAX_VALUE));
    }

    @Override
    public void parse(String text) {
        Slice digits = Slice.of(text);
        if (!Longs.isLong(digits)) {
            throw new InvalidSettingException("argument couldn't be parsed into an integer");
        }
        value = Longs.parse(digits);
    }

    @Override
    public String format() {
        return Long.toString(value);
    }
}

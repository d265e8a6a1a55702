package dev.tazza.config.type;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;

/** The share of false positives that a Bloom filter may give. */
public final class ErrorRateSetting extends Setting {
    /** A higher rate is taken as this one. */
    public static final double HIGHEST = 0.25;

    /** In the words of an error. */
    public static final String RANGE = "must be in the range (0.000000, 1.000000)";

    private double rate;

    public ErrorRateSetting(String names, double initial) {
        super(names);
        rate = initial;
    }

    public static boolean isInRange(double rate) {
        return rate > 0 && rate < 1;
    }

    /** Text that reads back as {@code rate}. */
    public static String spell(double rate) {
        byte[] digits = new byte[Doubles.MAX_LENGTH];
        return Slice.of(digits).sub(0, Doubles.print(rate, digits, 0)).toString();
    }

    public double get() {
        return rate;
    }

    @Override
    public void parse(String text) {
        double asked = Doubles.parse(Slice.of(text));
        if (Double.isNaN(asked)) {
            throw new InvalidSettingException("Invalid value for `" + name() + "`");
        }
        if (!isInRange(asked)) {
            throw new InvalidSettingException("Value for `" + name() + "` " + RANGE);
        }
        rate = Math.min(asked, HIGHEST);
    }

    @Override
    public String format() {
        return spell(rate);
    }

    @Override
    public String accepts() {
        return "above 0 and below 1";
    }
}

package dev.tazza.config.type;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Numbers from 0 to 100. */
public final class PercentilesSetting extends ListSetting {
    private static final int DECIMALS = 6;

    private List<Double> percentiles = List.of(50.0, 99.0, 99.9);

    public PercentilesSetting(String names) {
        super(names);
    }

    public List<Double> get() {
        return percentiles;
    }

    /** A percentile as CONFIG GET and INFO print it: 50, 99.9. */
    public static String spell(double percentile) {
        return BigDecimal.valueOf(percentile)
                .setScale(DECIMALS, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }

    @Override
    public String accepts() {
        return "numbers from 0 to 100";
    }

    @Override
    protected void take(List<String> words) {
        percentiles = words.stream().map(this::read).toList();
    }

    @Override
    public List<String> words() {
        return percentiles.stream().map(PercentilesSetting::spell).toList();
    }

    private double read(String word) {
        if (!word.matches("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?")) {
            throw new InvalidSettingException("Invalid " + name() + " parameters");
        }
        double percentile = Double.parseDouble(word);
        if (percentile < 0 || percentile > 100) {
            throw new InvalidSettingException(name() + " parameters should sit between [0.0,100.0]");
        }
        return percentile;
    }
}

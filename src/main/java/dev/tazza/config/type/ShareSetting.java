package dev.tazza.config.type;

import java.util.List;

/** An amount of memory, given outright or as a percentage of another. */
public final class ShareSetting extends Setting {
    private long amount;
    private boolean percentage;

    public ShareSetting(String names) {
        super(names);
    }

    /** The amount in bytes, where a percentage is taken of {@code wholeBytes}. */
    public long bytesOf(long wholeBytes) {
        return percentage ? (long) (wholeBytes * (amount / 100.0)) : amount;
    }

    @Override
    public void parse(String text) {
        String malformed = "argument must be a memory or percent value";
        boolean percent = text.endsWith("%") && !text.startsWith("-");
        long number = percent
                ? NumberSetting.parseInteger(text.substring(0, text.length() - 1), malformed)
                : ByteSizes.parse(text).orElseThrow(() -> new InvalidSettingException(malformed));
        if (number < 0 || (percent && number > 100)) {
            throw new InvalidSettingException("percentage argument must be less or equal to 100");
        }
        amount = number;
        percentage = percent && number != 0;
    }

    @Override
    public String format() {
        return amount + (percentage ? "%" : "");
    }

    @Override
    public String accepts() {
        return "size, or percent of maxmemory";
    }

    @Override
    public List<String> lines() {
        return List.of(percentage ? format() : ByteSizes.format(amount));
    }
}

package dev.tazza.config.type;

/** Yes or no. */
public final class BooleanSetting extends Setting {
    private boolean value;

    public BooleanSetting(String names, boolean initial) {
        super(names);
        value = initial;
    }

    public boolean get() {
        return value;
    }

    @Override
    public void parse(String text) {
        if (!text.equalsIgnoreCase("yes") && !text.equalsIgnoreCase("no")) {
            throw new InvalidSettingException("argument must be 'yes' or 'no'");
        }
        value = text.equalsIgnoreCase("yes");
    }

    @Override
    public String format() {
        return value ? "yes" : "no";
    }

    @Override
    public String accepts() {
        return "yes, no";
    }
}

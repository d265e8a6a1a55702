package dev.tazza.config.type;

/** A setting whose other values would promise something that does not happen. */
public final class DefaultOnlySetting extends Setting {
    private final Setting syntax;
    private final String value;
    private final String refusal;

    public DefaultOnlySetting(Setting syntax, String refusal) {
        super(syntax.name());
        this.syntax = syntax;
        this.refusal = refusal;
        value = syntax.format();
    }

    @Override
    public void parse(String text) {
        syntax.parse(text);
        if (!syntax.format().equals(value)) {
            throw new InvalidSettingException(refusal);
        }
    }

    @Override
    public String format() {
        return value;
    }

    @Override
    public String accepts() {
        return value;
    }
}

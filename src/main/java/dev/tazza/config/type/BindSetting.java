package dev.tazza.config.type;

import java.util.List;

/** The addresses to listen on. */
public final class BindSetting extends ListSetting {
    private static final int MAX_ADDRESSES = 16;

    private List<String> addresses;

    public BindSetting(String names, List<String> initial) {
        super(names);
        addresses = initial;
    }

    /** As written: {@code *} and {@code ::*} are every IPv4 and IPv6 address; a leading dash marks an optional one. */
    public List<String> addresses() {
        return addresses;
    }

    @Override
    public String accepts() {
        return "up to " + MAX_ADDRESSES + " addresses";
    }

    @Override
    protected void take(List<String> words) {
        if (words.size() > MAX_ADDRESSES) {
            throw new InvalidSettingException("Too many bind addresses specified.");
        }
        addresses = words;
    }

    @Override
    public List<String> words() {
        return addresses;
    }
}

package dev.tazza.config.type;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The primary that this server follows, if any. */
public final class PrimarySetting extends ListSetting {
    /** Where a primary listens. */
    public record Address(String host, int port) {}

    private static final String BAD_PORT = "Invalid master port";

    private @Nullable Address address;
    private boolean inFile = true;

    public PrimarySetting(String names) {
        super(names);
    }

    public @Nullable Address get() {
        return address;
    }

    /** Records what REPLICAOF decided. No listener is told. */
    public void set(@Nullable Address decided) {
        address = decided;
    }

    /** Keeps it from CONFIG REWRITE, for a node whose primary is in its cluster's file. */
    public void leaveOutOfFile() {
        inFile = false;
    }

    @Override
    public String accepts() {
        return "host and port, or no one";
    }

    @Override
    protected void take(List<String> words) {
        if (words.size() != 2) {
            throw new InvalidSettingException("wrong number of arguments");
        }
        if (String.join(" ", words).equalsIgnoreCase("no one")) {
            address = null;
            return;
        }
        long port = NumberSetting.parseInteger(words.get(1), BAD_PORT);
        if (port < 0 || port > NumberSetting.MAX_PORT) {
            throw new InvalidSettingException(BAD_PORT);
        }
        address = new Address(words.get(0), (int) port);
    }

    @Override
    public List<String> words() {
        return address == null ? List.of() : List.of(address.host, Integer.toString(address.port));
    }

    @Override
    public List<String> lines() {
        return address == null || !inFile ? List.of() : super.lines();
    }
}

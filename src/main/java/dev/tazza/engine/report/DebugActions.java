package dev.tazza.engine.report;

import dev.tazza.engine.Command;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The subcommands of DEBUG, which each feature adds for itself. COMMAND does not list them. */
public final class DebugActions {
    /** The arity counts DEBUG and the name; a negative one is a minimum. */
    public record Action(String name, int arity, String syntax, String summary, Command.Handler handler) {}

    private final SortedMap<String, Action> byName = new TreeMap<>();

    /** The name is in lower case. */
    public void add(String name, int arity, String syntax, String summary, Command.Handler handler) {
        byName.put(name, new Action(name, arity, syntax, summary, handler));
    }

    public @Nullable Action find(String name) {
        return byName.get(name.toLowerCase(Locale.ROOT));
    }

    public List<Action> all() {
        return List.copyOf(byName.values());
    }
}

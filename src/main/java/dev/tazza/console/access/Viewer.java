package dev.tazza.console.access;

import dev.tazza.acl.Selector;
import dev.tazza.acl.User;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandTable;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/**
 * A user at the console. Each thing that the console shows stands for a command that would tell the same, and is shown
 * if the user's rules allow that command. A command that {@code rename-command} has hidden is allowed to no one.
 */
public record Viewer(User user, CommandTable table) {
    /** Whether the command, named as in {@code slowlog|get}, may run in some database. */
    public boolean may(String command) {
        return !selectorsFor(command).isEmpty();
    }

    public boolean may(String command, int db) {
        return selectorsFor(command).stream()
                .anyMatch(selector -> selector.databases().allows(db));
    }

    public void require(String command) {
        if (!may(command)) {
            throw Refusal.forbidden(lacks(command));
        }
    }

    public void require(String command, int db) {
        if (!may(command, db)) {
            throw Refusal.forbidden("This user may not run " + spelled(command) + " in database " + db + ".");
        }
    }

    /** The keys that the user may read with {@code command}, by the rules as they are now. */
    public Predicate<Slice> keysFor(String command, int db) {
        return readableBy(selectorsFor(command), db);
    }

    /** The keys whose names the user may see: those that a key pattern lets it read, whatever the command. */
    public Predicate<Slice> visibleKeys(int db) {
        return readableBy(user.rules().selectors(), db);
    }

    public boolean mayUse(int db) {
        return user.rules().selectors().stream()
                .anyMatch(selector -> selector.databases().allows(db));
    }

    /** A sentence for the place of what is left out. */
    public static String lacks(String command) {
        return "This user may not run " + spelled(command) + ".";
    }

    private static String spelled(String command) {
        return command.replace('|', ' ').toUpperCase(Locale.ROOT);
    }

    private static Predicate<Slice> readableBy(List<Selector> selectors, int db) {
        List<Selector> here = selectors.stream()
                .filter(selector -> selector.databases().allows(db))
                .toList();
        return key -> anyReads(here, key);
    }

    private static boolean anyReads(List<Selector> selectors, Slice key) {
        for (int i = 0; i < selectors.size(); i++) {
            if (selectors.get(i).allowsKey(key, Selector.READ)) {
                return true;
            }
        }
        return false;
    }

    private List<Selector> selectorsFor(String name) {
        Command command = table.named(name);
        String[] words = name.split("\\|", 2);
        Command called = table.find(Slice.of(words[0]));
        if (command == null || called == null || !called.name().equals(words[0])) {
            return List.of();
        }
        Slice subcommand = words.length > 1 ? Slice.of(words[1]) : null;
        return user.rules().selectors().stream()
                .filter(selector -> selector.allowsCommand(command.id(), subcommand))
                .toList();
    }
}

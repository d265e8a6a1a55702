package dev.tazza.acl;

import dev.tazza.bytes.Ascii;
import dev.tazza.bytes.Slice;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The commands that a selector allows: all or none, and then the exceptions. */
final class CommandRules {
    private final boolean allByDefault;
    private final BitSet exceptions = new BitSet();
    /** By command id, the first arguments with which a command that is otherwise denied may run. In lower case. */
    private final Map<Integer, Set<String>> firstArguments = new HashMap<>();
    /** The rules that made the exceptions, in an order that makes them again. True allows. */
    private final Map<String, Boolean> written = new LinkedHashMap<>();

    /** By a command's name, the written rules for its subcommands or first arguments, which a rule for it outdates. */
    private final Map<String, Set<String>> narrower = new HashMap<>();

    CommandRules(boolean allByDefault) {
        this.allByDefault = allByDefault;
    }

    CommandRules copy() {
        CommandRules copy = new CommandRules(allByDefault);
        copy.exceptions.or(exceptions);
        firstArguments.forEach((id, words) -> copy.firstArguments.put(id, new HashSet<>(words)));
        written.forEach(copy::write);
        return copy;
    }

    boolean allowsAll() {
        return allByDefault && exceptions.isEmpty();
    }

    boolean allows(int id, @Nullable Slice firstArgument) {
        if (allByDefault != exceptions.get(id)) {
            return true;
        }
        Set<String> allowed = firstArguments.get(id);
        return allowed != null && firstArgument != null && allowed.contains(Ascii.lowerCase(firstArgument.toString()));
    }

    /** {@code target} is a command, a subcommand, a command with a first argument, or a category. */
    void apply(boolean allow, String target, CommandCatalog catalog) {
        String name = Ascii.lowerCase(target);
        CommandCatalog.Named command = catalog.find(name);
        if (name.startsWith("@")) {
            AclCategory category = AclCategory.named(name.substring(1));
            if (category == null) {
                throw new InvalidRuleException(InvalidRuleException.UNKNOWN_NAME);
            }
            set(catalog.idsIn(category), allow);
        } else if (command != null) {
            set(command.ids(), allow);
            Objects.requireNonNullElse(narrower.remove(name), Set.<String>of()).forEach(written::remove);
        } else if (allow && name.contains("|")) {
            allowFirstArgument(name, catalog);
        } else {
            throw new InvalidRuleException(InvalidRuleException.UNKNOWN_NAME);
        }
        write(name, allow);
    }

    String describe() {
        StringBuilder text = new StringBuilder(allByDefault ? "+@all" : "-@all");
        written.forEach((name, allow) -> text.append(allow ? " +" : " -").append(name));
        return text.toString();
    }

    private void write(String name, boolean allow) {
        written.remove(name);
        written.put(name, allow);
        int bar = name.indexOf('|');
        if (bar >= 0) {
            narrower.computeIfAbsent(name.substring(0, bar), command -> new HashSet<>())
                    .add(name);
        }
    }

    private void set(BitSet ids, boolean allow) {
        if (allow == allByDefault) {
            exceptions.andNot(ids);
        } else {
            exceptions.or(ids);
        }
        firstArguments.keySet().removeIf(ids::get);
    }

    private void allowFirstArgument(String rule, CommandCatalog catalog) {
        int bar = rule.lastIndexOf('|');
        String argument = rule.substring(bar + 1);
        CommandCatalog.Named command = catalog.find(rule.substring(0, bar));
        if (command != null && rule.indexOf('|') < bar) {
            throw new InvalidRuleException("Allowing first-arg of a subcommand is not supported");
        }
        if (command != null && (argument.isEmpty() || !Selector.isOneWord(argument))) {
            throw InvalidRuleException.syntax();
        }
        if (command == null || command.hasSubcommands()) {
            throw new InvalidRuleException(InvalidRuleException.UNKNOWN_NAME);
        }
        firstArguments.computeIfAbsent(command.id(), id -> new HashSet<>()).add(argument);
    }
}

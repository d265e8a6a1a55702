package dev.tazza.engine;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every command of one server. */
public final class CommandTable {
    static final int QUOTED_BYTES = 128;

    private final CommandIndex index = new CommandIndex();
    private final Map<String, Command> byName = new HashMap<>();
    private final List<Command> all = new ArrayList<>();
    private final BitSet usedIds = new BitSet();
    private Group group = Group.SERVER;

    public void include(CommandFamily... families) {
        Group outer = group;
        for (CommandFamily family : families) {
            group = family.group();
            family.declare(this);
        }
        group = outer;
    }

    /** Adds a command to the group of the family being included. A container comes before its subcommands. */
    public void add(Declaration declaration) {
        String name = declaration.name;
        int bar = name.indexOf('|');
        Command parent = bar < 0 ? null : requireNonNull(byName.get(name.substring(0, bar)), name);
        if (parent != null && parent.subcommands == null) {
            parent.subcommands = new CommandIndex();
        }
        int id = all.size();
        Command command = new Command(declaration, id, group, parent, new CommandStats(() -> usedIds.set(id)));
        CommandIndex holder = parent == null ? index : requireNonNull(parent.subcommands);
        if (!holder.add(name.substring(bar + 1), command)) {
            throw new IllegalArgumentException("Declared twice: " + name);
        }
        byName.put(name, command);
        all.add(command);
    }

    /** Declares the HELP of a container, which lists its subcommands from their declarations. */
    public static Declaration help(String container) {
        return Command.command(container + "|help", CommandTable::writeHelp)
                .arity(2)
                .flags(Flag.LOADING, Flag.STALE)
                .summary("Lists the subcommands.");
    }

    /** Commands and subcommands, in the order of their ids. */
    public List<Command> all() {
        return Collections.unmodifiableList(all);
    }

    /** Those of {@link #all} that have been sent since the statistics were last reset. */
    public List<Command> used() {
        List<Command> used = new ArrayList<>(usedIds.cardinality());
        for (int id = usedIds.nextSetBit(0); id >= 0; id = usedIds.nextSetBit(id + 1)) {
            used.add(all.get(id));
        }
        return used;
    }

    void resetStats() {
        used().forEach(command -> command.stats().reset());
        usedIds.clear();
    }

    /** The calls of all commands since their statistics were last reset. */
    public long calls() {
        long sum = 0;
        for (Command command : used()) {
            sum += command.stats().calls();
        }
        return sum;
    }

    /** The commands that a client can call, without their subcommands. */
    public List<Command> topLevel() {
        return index.commands();
    }

    /** Finds {@code get} or {@code client|list} by the name that it was declared with, in any letter case. */
    public @Nullable Command named(String name) {
        return byName.get(name.toLowerCase(Locale.ROOT));
    }

    /** As {@link #named}, but by the name that clients call it, which {@link #rename} may have changed or taken away. */
    public @Nullable Command calledAs(Slice name) {
        String[] words = name.toString().split("\\|", 2);
        Command command = index.find(Slice.of(words[0]));
        if (command == null || words.length == 1) {
            return command;
        }
        return command.subcommands == null ? null : command.subcommands.find(Slice.of(words[1]));
    }

    /** Finds a top-level command by the name that clients call it. */
    public @Nullable Command find(Slice name) {
        return index.find(name);
    }

    /** The command or subcommand that the words name. A container given alone is itself. */
    public @Nullable Command find(List<Slice> words) {
        Command command = index.find(words.get(0));
        return command == null || command.subcommands == null || words.size() < 2
                ? command
                : command.subcommands.find(words.get(1));
    }

    /** Makes a command answer to another name only, or to none if that is empty. Returns false if it is taken. */
    public boolean rename(Command command, String name) {
        index.remove(command);
        return name.isEmpty() || index.add(name.toLowerCase(Locale.ROOT), command);
    }

    /** Gives the call its command, from what {@link #find(Slice)} made of its first word. */
    void resolve(Call call, @Nullable Command named) {
        Command command = named;
        if (command != null && command.subcommands != null && call.count() > 1) {
            command = command.subcommands.find(call.arg(1));
        }
        if (command == null) {
            throw named == null ? unknownCommand(call) : unknownSubcommand(call);
        }
        call.command(command);
        if (!command.accepts(call.count())) {
            throw CommandError.wrongArity(command.name());
        }
    }

    private static CommandError unknownCommand(Call call) {
        StringBuilder arguments = new StringBuilder();
        for (int i = 1; i < call.count() && arguments.length() < QUOTED_BYTES; i++) {
            String word = quoted(call.arg(i), QUOTED_BYTES - arguments.length());
            arguments.append('\'').append(word).append("' ");
        }
        return CommandError.malformed("unknown command '" + quoted(call.arg(0), QUOTED_BYTES) + "'"
                + (call.count() == 1 ? "" : ", with args beginning with: " + arguments));
    }

    private static CommandError unknownSubcommand(Call call) {
        String container = call.arg(0).toString().toUpperCase(Locale.ROOT);
        return CommandError.malformed(
                "unknown subcommand '" + quoted(call.arg(1), QUOTED_BYTES) + "'. Try " + container + " HELP.");
    }

    /** Like Redis, quotes a word only as far as its first zero byte. */
    private static String quoted(Slice word, int limit) {
        String text = word.abbreviate(limit);
        int zero = text.indexOf('\0');
        return zero < 0 ? text : text.substring(0, zero);
    }

    public static void writeHelp(Call call) {
        Command container = requireNonNull(call.command().parent());
        ReplyWriter reply = call.reply();
        reply.array(1 + 2L * container.subcommands().size());
        reply.simple(call.arg(0).toString().toUpperCase(Locale.ROOT)
                + " <subcommand> [<arg> [value] [opt] ...]. Subcommands are:");
        for (Command command : container.subcommands()) {
            String name =
                    command.name().substring(container.name().length() + 1).toUpperCase(Locale.ROOT);
            reply.simple((name + " " + command.syntax().replaceAll(":[a-z-]+", "")).strip());
            reply.simple("    " + command.summary());
        }
    }
}

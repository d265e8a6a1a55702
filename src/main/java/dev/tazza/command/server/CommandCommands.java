package dev.tazza.command.server;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_MANDATORY_KEYS;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.acl.AclCategory;
import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeyFlag;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** COMMAND: the command table, as clients read it. */
public final class CommandCommands implements CommandFamily {
    private final CommandTable commands;
    private final CommandRunner runner;

    public CommandCommands(CommandTable commands, CommandRunner runner) {
        this.commands = commands;
        this.runner = runner;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        Stream.of(
                        command("command", this::describeAll)
                                .arity(-1)
                                .tips("nondeterministic_output_order")
                                .since("2.8.13")
                                .summary("Describes every command."),
                        command(
                                        "command|count",
                                        call -> call.reply()
                                                .integer(commands.topLevel().size()))
                                .arity(2)
                                .since("2.8.13")
                                .summary("Counts the commands."),
                        command("command|info", this::info)
                                .arity(-2)
                                .tips("nondeterministic_output_order")
                                .since("2.8.13")
                                .syntax("[command-name [command-name ...]]")
                                .summary("Gives the arity, flags and keys of some commands, or of all."),
                        command("command|docs", this::docs)
                                .arity(-2)
                                .tips("nondeterministic_output_order")
                                .since("7.0.0")
                                .syntax("[command-name [command-name ...]]")
                                .summary("Gives the summary and arguments of some commands, or of all."),
                        command("command|list", this::list)
                                .arity(-2)
                                .tips("nondeterministic_output_order")
                                .since("7.0.0")
                                .syntax("[FILTERBY <MODULE module-name | ACLCAT category | PATTERN pattern:pattern>]")
                                .summary("Names the commands and subcommands."),
                        command("command|getkeys", call -> keys(call, false))
                                .arity(-3)
                                .since("2.8.13")
                                .syntax("command [arg [arg ...]]")
                                .summary("Picks the keys out of a command line."),
                        command("command|getkeysandflags", call -> keys(call, true))
                                .arity(-3)
                                .since("7.0.0")
                                .syntax("command [arg [arg ...]]")
                                .summary("Picks the keys out of a command line, with what is done to each."),
                        CommandTable.help("command").since("5.0.0"))
                .forEach(declaration ->
                        table.add(declaration.flags(LOADING, STALE).categories(AclCategory.CONNECTION)));
    }

    private void describeAll(Call call) {
        call.reply().array(commands.topLevel().size());
        commands.topLevel().forEach(command -> CommandDescriptions.writeInfo(command, call.reply()));
    }

    private void info(Call call) {
        if (call.count() == 2) {
            describeAll(call);
            return;
        }
        call.reply().array(call.count() - 2L);
        for (int i = 2; i < call.count(); i++) {
            Command command = commands.calledAs(call.arg(i));
            if (command == null) {
                call.reply().nil();
            } else {
                CommandDescriptions.writeInfo(command, call.reply());
            }
        }
    }

    private void docs(Call call) {
        List<Command> chosen = call.count() == 2
                ? commands.topLevel()
                : IntStream.range(2, call.count())
                        .mapToObj(i -> commands.calledAs(call.arg(i)))
                        .filter(Objects::nonNull)
                        .toList();
        call.reply().map(chosen.size());
        chosen.forEach(command -> CommandDescriptions.writeDocs(command, call.reply()));
    }

    private void list(Call call) {
        Arguments options = call.argumentsFrom(2);
        Predicate<Command> wanted =
                options.take("FILTERBY", 2) ? filter(options.next(), options.next()) : command -> true;
        options.end();
        call.reply()
                .bulks(commands.topLevel().stream()
                        .flatMap(command -> Stream.concat(Stream.of(command), command.subcommands().stream()))
                        .filter(wanted)
                        .map(Command::name)
                        .toList());
    }

    private static Predicate<Command> filter(Slice kind, Slice value) {
        if (kind.is("ACLCAT")) {
            return command -> command.categories().stream().anyMatch(category -> value.is(category.word()));
        }
        if (kind.is("PATTERN")) {
            return command -> Glob.matchesIgnoringCase(value, Slice.of(command.name()));
        }
        if (kind.is("MODULE")) {
            return command -> command.group().module != null
                    && value.is(command.group().module.moduleName());
        }
        throw CommandError.syntax();
    }

    private void keys(Call call, boolean withFlags) {
        List<Slice> words = IntStream.range(2, call.count()).mapToObj(call::arg).toList();
        Command command = commands.find(words);
        if (command == null) {
            throw CommandError.of("Invalid command specified");
        }
        if (command.keySpecs().stream().allMatch(spec -> spec.flags().contains(KeyFlag.NOT_KEY))) {
            throw CommandError.of("The command has no key arguments");
        }
        if (!command.accepts(words.size())) {
            throw CommandError.of("Invalid number of arguments specified for command");
        }
        List<Map.Entry<Slice, Set<KeyFlag>>> keys = new ArrayList<>();
        if (!command.findKeys(
                runner.describe(call.client(), words),
                (index, flags) -> keys.add(Map.entry(words.get(index), flags)))) {
            keys.clear();
        }
        if (keys.isEmpty() && !command.has(NO_MANDATORY_KEYS)) {
            throw CommandError.of("Invalid arguments specified for command");
        }
        ReplyWriter reply = call.reply();
        reply.array(keys.size());
        for (Map.Entry<Slice, Set<KeyFlag>> key : keys) {
            if (withFlags) {
                reply.array(2);
            }
            reply.bulk(key.getKey());
            if (withFlags) {
                CommandDescriptions.writeKeyFlags(key.getValue(), reply);
            }
        }
    }
}

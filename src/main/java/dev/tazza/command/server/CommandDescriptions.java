package dev.tazza.command.server;

import dev.tazza.engine.Command;
import dev.tazza.engine.Flag;
import dev.tazza.engine.KeyFlag;
import dev.tazza.engine.KeySpec;
import dev.tazza.resp.ReplyWriter;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Writes a command's declaration as COMMAND INFO and COMMAND DOCS give it. */
final class CommandDescriptions {
    private CommandDescriptions() {}

    static void writeInfo(Command command, ReplyWriter reply) {
        reply.array(10);
        reply.bulk(command.name());
        reply.integer(command.arity());
        writeWords(
                Stream.of(Flag.values()).filter(command::has).map(Flag::word).filter(word -> !word.isEmpty()), reply);
        writeKeyRange(command.keySpecs(), reply);
        writeWords(command.categories().stream().map(category -> "@" + category.word()), reply);
        reply.set(command.tips().size());
        command.tips().forEach(reply::bulk);
        reply.set(command.keySpecs().size());
        command.keySpecs().forEach(spec -> writeKeySpec(spec, reply));
        if (command.subcommands().isEmpty()) {
            reply.set(0);
        } else {
            reply.array(command.subcommands().size());
            command.subcommands().forEach(subcommand -> writeInfo(subcommand, reply));
        }
    }

    /** Writes the name and then the documentation: one entry of a map. */
    static void writeDocs(Command command, ReplyWriter reply) {
        Command.Deprecation deprecation = command.deprecation();
        List<Syntax> arguments = Syntax.parse(command.syntax());
        reply.bulk(command.name());
        reply.map(3L
                + (deprecation == null ? 0 : 3)
                + (arguments.isEmpty() ? 0 : 1)
                + (command.subcommands().isEmpty() ? 0 : 1));
        reply.field("summary", command.summary());
        reply.field("since", command.since());
        reply.field("group", command.group().word());
        if (deprecation != null) {
            reply.bulk("doc_flags");
            writeWords(Stream.of("deprecated"), reply);
            reply.field("deprecated_since", deprecation.since());
            reply.field("replaced_by", deprecation.replacement());
        }
        writeArguments(arguments, reply);
        if (!command.subcommands().isEmpty()) {
            reply.bulk("subcommands");
            reply.map(command.subcommands().size());
            command.subcommands().forEach(subcommand -> writeDocs(subcommand, reply));
        }
    }

    static void writeKeyFlags(Set<KeyFlag> flags, ReplyWriter reply) {
        writeWords(
                flags.stream()
                        .map(flag -> flag.compareTo(KeyFlag.RM) <= 0
                                ? flag.name()
                                : flag.name().toLowerCase(Locale.ROOT)),
                reply);
    }

    /** The first key, the last and the step, for as many of the leading specs as make one run. */
    private static void writeKeyRange(List<KeySpec> specs, ReplyWriter reply) {
        int first = 0;
        int last = 0;
        int step = 0;
        for (KeySpec spec : specs) {
            if (spec.start() instanceof KeySpec.AtIndex at
                    && spec.extent() instanceof KeySpec.Range range
                    && (first == 0 || at.index() == last + 1)) {
                first = first == 0 ? at.index() : first;
                last = range.last() < 0 ? range.last() : at.index() + range.last();
                step = range.step();
            }
        }
        reply.integer(first);
        reply.integer(last);
        reply.integer(step);
    }

    private static void writeKeySpec(KeySpec spec, ReplyWriter reply) {
        reply.map(3);
        reply.bulk("flags");
        writeKeyFlags(spec.flags(), reply);
        reply.bulk("begin_search");
        if (spec.start() instanceof KeySpec.AtIndex at) {
            writeMethod("index", reply, "index", at.index());
        } else if (spec.start() instanceof KeySpec.AfterKeyword after) {
            writeMethod("keyword", reply, "keyword", after.keyword(), "startfrom", after.from());
        } else {
            writeMethod("unknown", reply);
        }
        reply.bulk("find_keys");
        if (spec.extent() instanceof KeySpec.Range range) {
            writeMethod("range", reply, "lastkey", range.last(), "keystep", range.step(), "limit", range.limit());
        } else if (spec.extent() instanceof KeySpec.Counted counted) {
            writeMethod("keynum", reply, "keynumidx", 0, "firstkey", 1, "keystep", counted.step());
        } else {
            writeMethod("unknown", reply);
        }
    }

    private static void writeMethod(String type, ReplyWriter reply, Object... namesAndValues) {
        reply.map(2);
        reply.field("type", type);
        reply.bulk("spec");
        reply.map(namesAndValues.length / 2);
        for (Object item : namesAndValues) {
            if (item instanceof Integer number) {
                reply.integer(number);
            } else {
                reply.bulk(item.toString());
            }
        }
    }

    private static void writeArguments(List<Syntax> arguments, ReplyWriter reply) {
        if (!arguments.isEmpty()) {
            reply.bulk("arguments");
            reply.array(arguments.size());
            arguments.forEach(argument -> writeArgument(argument, reply));
        }
    }

    private static void writeArgument(Syntax argument, ReplyWriter reply) {
        boolean flagged = argument.optional() || argument.multiple();
        reply.map(3L + (argument.token().isEmpty() ? 0 : 1) + (flagged ? 1 : 0));
        reply.field("name", argument.name());
        reply.field("type", argument.type());
        if (argument.parts().isEmpty()) {
            reply.field("display_text", argument.name());
        }
        if (!argument.token().isEmpty()) {
            reply.field("token", argument.token());
        }
        if (flagged) {
            reply.bulk("flags");
            writeWords(
                    Stream.of(argument.optional() ? "optional" : "", argument.multiple() ? "multiple" : "")
                            .filter(word -> !word.isEmpty()),
                    reply);
        }
        writeArguments(argument.parts(), reply);
    }

    private static void writeWords(Stream<String> words, ReplyWriter reply) {
        List<String> all = words.toList();
        reply.set(all.size());
        all.forEach(reply::simple);
    }
}

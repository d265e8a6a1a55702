package dev.tazza.command.server;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.engine.report.CommandLog;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** SLOWLOG, and Valkey's COMMANDLOG, which shows the same log and two more. */
public final class CommandLogCommands implements CommandFamily {
    private static final int DEFAULT_COUNT = 10;

    private static final String TYPES = "<SLOW | LARGE-REQUEST | LARGE-REPLY>";

    private final CommandLog slow;
    private final CommandLog largeRequests;
    private final CommandLog largeReplies;

    public CommandLogCommands(CommandLog slow, CommandLog largeRequests, CommandLog largeReplies) {
        this.slow = slow;
        this.largeRequests = largeRequests;
        this.largeReplies = largeReplies;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(container("slowlog").since("2.2.12").summary("Shows the commands that took long."));
        table.add(get("slowlog", this::getSlow)
                .arity(-2)
                .since("2.2.12")
                .syntax("[count:integer]")
                .summary("Returns the newest entries: 10, or as many as asked, or all for -1."));
        table.add(len("slowlog", call -> slow).arity(2).since("2.2.12"));
        table.add(reset("slowlog", call -> slow).arity(2).since("2.2.12"));
        table.add(CommandTable.help("slowlog").since("6.2.0"));

        table.add(container("commandlog")
                .since("8.1.0")
                .summary("Shows the commands that took long, or whose request or reply was large."));
        table.add(get("commandlog", call -> writeNewest(count(call), namedLast(call), call.reply()))
                .arity(4)
                .since("8.1.0")
                .syntax("count:integer " + TYPES)
                .summary("Returns the newest entries of a log: as many as asked, or all for -1."));
        table.add(len("commandlog", this::namedLast).arity(3).since("8.1.0").syntax(TYPES));
        table.add(reset("commandlog", this::namedLast).arity(3).since("8.1.0").syntax(TYPES));
        table.add(CommandTable.help("commandlog").since("8.1.0"));
    }

    private static Declaration get(String container, Command.Handler handler) {
        return command(container + "|get", handler)
                .flags(ADMIN, LOADING, STALE)
                .tips("request_policy:all_nodes", "nondeterministic_output");
    }

    private static Declaration len(String container, Function<Call, CommandLog> log) {
        return command(
                        container + "|len",
                        call -> call.reply()
                                .integer(log.apply(call).newestFirst().size()))
                .flags(ADMIN, LOADING, STALE)
                .tips("request_policy:all_nodes", "response_policy:agg_sum", "nondeterministic_output")
                .summary("Counts the entries.");
    }

    private static Declaration reset(String container, Function<Call, CommandLog> log) {
        Command.Handler clear = call -> {
            log.apply(call).clear();
            call.reply().ok();
        };
        return command(container + "|reset", clear)
                .flags(ADMIN, LOADING, STALE)
                .tips("request_policy:all_nodes", "response_policy:all_succeeded")
                .summary("Drops every entry.");
    }

    private void getSlow(Call call) {
        call.requireAtMost(3);
        writeNewest(call.count() == 2 ? DEFAULT_COUNT : count(call), slow, call.reply());
    }

    private CommandLog namedLast(Call call) {
        return switch (call.arg(call.count() - 1).toString().toLowerCase(Locale.ROOT)) {
            case "slow" -> slow;
            case "large-request" -> largeRequests;
            case "large-reply" -> largeReplies;
            default -> throw CommandError.of("type should be one of the following: slow, large-request, large-reply");
        };
    }

    private static long count(Call call) {
        long count = call.longArg(2, -1, Long.MAX_VALUE, "count should be greater than or equal to -1");
        return count < 0 ? Long.MAX_VALUE : count;
    }

    private static void writeNewest(long count, CommandLog log, ReplyWriter reply) {
        List<CommandLog.Entry> entries = log.newestFirst().stream().limit(count).toList();
        reply.array(entries.size());
        for (CommandLog.Entry entry : entries) {
            reply.array(6);
            reply.integer(entry.id());
            reply.integer(entry.unixSeconds());
            reply.integer(entry.amount());
            reply.bulks(entry.words());
            reply.bulk(entry.address());
            reply.bulk(entry.clientName());
        }
    }
}

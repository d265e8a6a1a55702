package dev.tazza.command.server;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.report.SlowLog;
import dev.tazza.resp.ReplyWriter;
import java.util.List;

/** SLOWLOG. */
public final class SlowLogCommands implements CommandFamily {
    private static final int DEFAULT_COUNT = 10;

    private final SlowLog log;

    public SlowLogCommands(SlowLog log) {
        this.log = log;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(container("slowlog").since("2.2.12").summary("Shows the commands that took long."));
        table.add(command("slowlog|get", this::get)
                .arity(-2)
                .flags(ADMIN, LOADING, STALE)
                .tips("request_policy:all_nodes", "nondeterministic_output")
                .since("2.2.12")
                .syntax("[count:integer]")
                .summary("Returns the newest entries: 10, or as many as asked, or all for -1."));
        table.add(command(
                        "slowlog|len",
                        call -> call.reply().integer(log.newestFirst().size()))
                .arity(2)
                .flags(ADMIN, LOADING, STALE)
                .tips("request_policy:all_nodes", "response_policy:agg_sum", "nondeterministic_output")
                .since("2.2.12")
                .summary("Counts the entries."));
        table.add(command("slowlog|reset", this::reset)
                .arity(2)
                .flags(ADMIN, LOADING, STALE)
                .tips("request_policy:all_nodes", "response_policy:all_succeeded")
                .since("2.2.12")
                .summary("Drops every entry."));
        table.add(CommandTable.help("slowlog").since("6.2.0"));
    }

    private void get(Call call) {
        call.requireAtMost(3);
        long wanted = call.count() == 2
                ? DEFAULT_COUNT
                : call.longArg(2, -1, Long.MAX_VALUE, "count should be greater than or equal to -1");
        List<SlowLog.Entry> entries = log.newestFirst().stream()
                .limit(wanted < 0 ? Long.MAX_VALUE : wanted)
                .toList();
        ReplyWriter reply = call.reply();
        reply.array(entries.size());
        for (SlowLog.Entry entry : entries) {
            reply.array(6);
            reply.integer(entry.id());
            reply.integer(entry.unixSeconds());
            reply.integer(entry.micros());
            reply.bulks(entry.words());
            reply.bulk(entry.address());
            reply.bulk(entry.clientName());
        }
    }

    private void reset(Call call) {
        log.clear();
        call.reply().ok();
    }
}

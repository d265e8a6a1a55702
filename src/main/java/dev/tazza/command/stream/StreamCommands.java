package dev.tazza.command.stream;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.STREAM;
import static java.util.Objects.requireNonNull;

import dev.tazza.config.EncodingSettings;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;
import dev.tazza.encoding.stream.Trim;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StreamValue;
import dev.tazza.value.ValueType;

/** Listing and trimming a stream's entries, and its counters. */
public final class StreamCommands implements CommandFamily {
    static final Event XTRIM = new Event("xtrim", STREAM);

    private static final Event XSETID = new Event("xsetid", ValueType.STREAM, false);

    private final StreamReplies replies = new StreamReplies();
    private final TrimOptions trimOptions;

    public StreamCommands(EncodingSettings limits) {
        trimOptions = new TrimOptions(limits.streamNodeMaxEntries);
    }

    @Override
    public Group group() {
        return Group.STREAM;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("xtrim", this::trim)
                .arity(-4)
                .flags(WRITE)
                .key(1, RW, DELETE)
                .tips("nondeterministic_output")
                .since("5.0.0")
                .syntax("key " + TrimOptions.SYNTAX + " " + TrimOptions.POLICY_SYNTAX)
                .summary("Drops a stream's oldest entries."));
        table.add(command("xsetid", this::setId)
                .arity(-3)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, UPDATE)
                .since("5.0.0")
                .syntax("key last-id [ENTRIESADDED entries-added:integer] [MAXDELETEDID max-deleted-id]")
                .summary("Sets a stream's last ID and its other counters."));
        table.add(command("xlen", this::length)
                .arity(2)
                .flags(READ_ONLY, FAST)
                .key(1, RO)
                .since("5.0.0")
                .syntax("key")
                .summary("Counts a stream's entries."));
        table.add(command("xrange", call -> range(call, false))
                .arity(-4)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .since("5.0.0")
                .syntax("key start end [COUNT count:integer]")
                .summary("Lists the entries between two IDs, oldest first."));
        table.add(command("xrevrange", call -> range(call, true))
                .arity(-4)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .since("5.0.0")
                .syntax("key end start [COUNT count:integer]")
                .summary("Lists the entries between two IDs, newest first."));
    }

    private void trim(Call call) {
        trimOptions.reset();
        Arguments arguments = call.argumentsFrom(2);
        while (arguments.hasNext()) {
            if (!trimOptions.take(arguments)) {
                throw CommandError.syntax();
            }
        }
        Trim trim = requireNonNull(trimOptions.finish(call, true));
        StreamValue stream = call.db().write(call.key(), STREAM);
        if (stream == null) {
            call.reply().integer(0);
            return;
        }
        StreamLog.Trimmed trimmed = stream.log().trim(trim);
        if (trimmed.count() > 0) {
            call.changed(stream, XTRIM, trimmed.count());
            TrimOptions.addExactly(call.propagateAs("XTRIM").add(call.key()), trim, trimmed, stream.log(), replies)
                    .end();
        }
        call.reply().integer(trimmed.count());
    }

    private void setId(Call call) {
        StreamId last = StreamIds.exact(call.arg(2));
        long added = -1;
        StreamId maxDeleted = StreamId.MIN;
        for (Arguments arguments = call.argumentsFrom(3); arguments.hasNext(); ) {
            if (arguments.take("ENTRIESADDED", 1)) {
                added = arguments.nextLong();
                CommandError.refuseIf(added < 0, "entries_added must be positive");
            } else if (arguments.take("MAXDELETEDID", 1)) {
                maxDeleted = StreamIds.exact(arguments.next());
                CommandError.refuseIf(
                        maxDeleted.isAfter(last),
                        "The ID specified in XSETID is smaller than the provided max_deleted_entry_id");
            } else {
                throw CommandError.syntax();
            }
        }
        StreamValue stream = call.db().write(call.key(), STREAM);
        if (stream == null) {
            throw CommandError.noSuchKey();
        }
        StreamLog log = stream.log();
        // Redis 7.0 allows this, so it may come from such a primary or from its log.
        CommandError.refuseIf(
                log.maxDeletedId().isAfter(last) && !call.client().isReplaying(),
                "The ID specified in XSETID is smaller than current max_deleted_entry_id");
        CommandError.refuseIf(
                log.hasEntryAfter(last), "The ID specified in XSETID is smaller than the target stream top item");
        CommandError.refuseIf(
                added >= 0 && added < log.length(),
                "The entries_added specified in XSETID is smaller than the target stream length");
        log.setCounters(
                last,
                added >= 0 ? added : log.entriesAdded(),
                maxDeleted.equals(StreamId.MIN) ? log.maxDeletedId() : maxDeleted);
        call.changed(stream, XSETID);
        call.reply().ok();
    }

    private void length(Call call) {
        StreamValue stream = call.db().read(call.key(), STREAM);
        call.reply().integer(stream == null ? 0 : stream.log().length());
    }

    private void range(Call call, boolean reverse) {
        StreamId low = StreamIds.rangeStart(call.arg(reverse ? 3 : 2));
        StreamId high = StreamIds.rangeEnd(call.arg(reverse ? 2 : 3));
        long limit = Long.MAX_VALUE;
        Arguments arguments = call.argumentsFrom(4);
        while (arguments.take("COUNT", 1)) {
            limit = arguments.nextLong();
        }
        arguments.end();
        StreamValue stream = call.db().read(call.key(), STREAM);
        if (stream == null) {
            call.reply().array(0);
        } else if (limit <= 0) {
            call.reply().nilArray();
        } else {
            replies.entries(call.reply(), stream.log().range(low, high, reverse), limit);
        }
    }
}

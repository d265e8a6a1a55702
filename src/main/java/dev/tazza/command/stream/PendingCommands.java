package dev.tazza.command.stream;

import static dev.tazza.engine.Command.command;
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

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.stream.ConsumerGroup;
import dev.tazza.encoding.stream.GroupConsumer;
import dev.tazza.encoding.stream.PendingEntry;
import dev.tazza.encoding.stream.StreamCursor;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.StreamValue;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Listing, acknowledging and claiming the entries that a group has delivered. */
public final class PendingCommands implements CommandFamily {
    private static final int DEFAULT_CLAIM_COUNT = 100;
    private static final long MAX_CLAIM_COUNT = Long.MAX_VALUE / StreamId.BYTES;

    /** XAUTOCLAIM looks at no more than this many pending entries for each that it may claim. */
    private static final int LOOKS_PER_CLAIM = 10;

    private final StreamReplies replies = new StreamReplies();

    @Override
    public Group group() {
        return Group.STREAM;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("xack", this::acknowledge)
                .arity(-4)
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE)
                .since("5.0.0")
                .syntax("key group id [id ...]")
                .summary("Marks pending entries as dealt with."));
        table.add(command("xpending", this::pending)
                .arity(-3)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .tips("nondeterministic_output")
                .since("5.0.0")
                .syntax("key group [[IDLE min-idle-time:integer] start end count:integer [consumer]]")
                .summary("Sums up or lists a group's pending entries."));
        table.add(command("xclaim", this::claim)
                .arity(-6)
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE)
                .tips("nondeterministic_output")
                .since("5.0.0")
                .syntax("key group consumer min-idle-time id [id ...] [IDLE ms:integer] "
                        + "[TIME unix-time-milliseconds:unix-time] [RETRYCOUNT count:integer] "
                        + "[FORCE] [JUSTID] [LASTID lastid]")
                .summary("Hands the given pending entries to a consumer, if they have waited long enough."));
        table.add(command("xautoclaim", this::autoClaim)
                .arity(-6)
                .flags(WRITE, FAST)
                .key(1, RW, DELETE)
                .tips("nondeterministic_output")
                .since("6.2.0")
                .syntax("key group consumer min-idle-time start [COUNT count:integer] [JUSTID]")
                .summary("Finds pending entries that have waited long enough and hands them to a consumer."));
    }

    private void acknowledge(Call call) {
        StreamValue stream = call.db().readAndWrite(call.key(), STREAM);
        ConsumerGroup group = stream == null ? null : stream.log().group(call.arg(2));
        long acknowledged = 0;
        if (stream != null && group != null) {
            for (StreamId id : StreamIds.exactFrom(call, 3)) {
                acknowledged += group.acknowledge(id) ? 1 : 0;
            }
            if (acknowledged > 0) {
                call.changed(stream, Event.UNANNOUNCED, acknowledged);
            }
        }
        call.reply().integer(acknowledged);
    }

    private void pending(Call call) {
        if (call.count() == 3) {
            summarize(call.reply(), existingGroup(call, call.db().read(call.key(), STREAM)));
            return;
        }
        if (call.count() < 6 || call.count() > 9) {
            throw CommandError.syntax();
        }
        Arguments arguments = call.argumentsFrom(3);
        long minIdleMillis = arguments.take("IDLE") ? arguments.nextLong() : 0;
        Slice start = arguments.next();
        Slice end = arguments.next();
        long limit = arguments.nextLong();
        StreamId low = StreamIds.rangeStart(start);
        StreamId high = StreamIds.rangeEnd(end);
        ConsumerGroup group = existingGroup(call, call.db().read(call.key(), STREAM));
        if (!arguments.hasNext()) {
            list(call, group.pending().from(low), high, minIdleMillis, limit);
            return;
        }
        GroupConsumer consumer = group.consumer(arguments.next());
        list(call, consumer == null ? List.of() : consumer.pending().from(low), high, minIdleMillis, limit);
    }

    private void summarize(ReplyWriter reply, ConsumerGroup group) {
        PendingEntry first = group.pending().first();
        PendingEntry last = group.pending().last();
        reply.array(4);
        reply.integer(group.pending().size());
        if (first == null || last == null) {
            reply.nil();
            reply.nil();
            reply.nilArray();
            return;
        }
        replies.id(reply, first.key());
        replies.id(reply, last.key());
        long mark = reply.begin();
        long count = 0;
        for (GroupConsumer consumer : group.consumers()) {
            if (!consumer.pending().isEmpty()) {
                reply.array(2);
                reply.bulk(consumer.name());
                reply.bulk(consumer.pending().size());
                count++;
            }
        }
        reply.endArray(mark, count);
    }

    private void list(Call call, Iterable<PendingEntry> entries, StreamId high, long minIdleMillis, long limit) {
        ReplyWriter reply = call.reply();
        long mark = reply.begin();
        long count = 0;
        for (PendingEntry entry : entries) {
            if (count >= limit || entry.key().isAfter(high) || reply.overflowed()) {
                break;
            }
            if (entry.isIdle(minIdleMillis, call.nowMillis())) {
                reply.array(4);
                replies.id(reply, entry.key());
                StreamReplies.owner(reply, entry);
                reply.integer(entry.owner() == null ? -1 : entry.idleMillis(call.nowMillis()));
                reply.integer(entry.deliveries());
                count++;
            }
        }
        reply.endArray(mark, count);
    }

    private void claim(Call call) {
        StreamValue stream = call.db().readAndWrite(call.key(), STREAM);
        ConsumerGroup group = existingGroup(call, stream);
        ClaimOptions options = new ClaimOptions(call);
        boolean moved = options.lastId.isAfter(group.lastDelivered());
        if (moved) {
            group.moveTo(options.lastId, group.entriesRead());
        }
        ConsumerTurn turn = new ConsumerTurn(call, call.key(), requireNonNull(stream), group, call.arg(3), replies);
        long mark = call.reply().begin();
        long claimed = 0;
        long dropped = 0;
        for (StreamId id : options.ids) {
            PendingEntry pending = group.pending().get(id);
            StreamCursor entry = turn.log.find(id);
            if (entry == null && pending != null) {
                turn.dropDeleted(pending);
                dropped++;
            } else if (entry != null
                    && (pending == null ? options.force : pending.isIdle(options.minIdleMillis, call.nowMillis()))) {
                turn.take(
                        id, options.deliveredAtMillis, options.deliveries(pending == null ? 1 : pending.deliveries()));
                writeClaimed(call.reply(), entry, options.idsOnly);
                claimed++;
            }
        }
        call.reply().endArray(mark, claimed);
        boolean onlyMoved = moved && claimed + dropped == 0;
        turn.finish(onlyMoved ? 1 : claimed + dropped, onlyMoved);
    }

    private void autoClaim(Call call) {
        long minIdleMillis = call.longArg(4, "Invalid min-idle-time argument for XAUTOCLAIM");
        StreamId start = StreamIds.rangeStart(call.arg(5));
        long limit = DEFAULT_CLAIM_COUNT;
        boolean idsOnly = false;
        for (Arguments arguments = call.argumentsFrom(6); arguments.hasNext(); ) {
            if (arguments.take("COUNT", 1)) {
                limit = arguments.nextLong(1, MAX_CLAIM_COUNT, "COUNT must be > 0");
            } else if (arguments.take("JUSTID")) {
                idsOnly = true;
            } else {
                throw CommandError.syntax();
            }
        }
        StreamValue stream = call.db().readAndWrite(call.key(), STREAM);
        ConsumerGroup group = existingGroup(call, stream);
        ConsumerTurn turn = new ConsumerTurn(call, call.key(), requireNonNull(stream), group, call.arg(3), replies);
        sweep(call, turn, group.pending().from(start).iterator(), minIdleMillis, limit, idsOnly);
    }

    private void sweep(
            Call call,
            ConsumerTurn turn,
            Iterator<PendingEntry> entries,
            long minIdleMillis,
            long limit,
            boolean idsOnly) {
        List<StreamCursor> claimed = new ArrayList<>();
        List<StreamId> dropped = new ArrayList<>();
        for (long looks = limit * LOOKS_PER_CLAIM;
                looks > 0 && claimed.size() + dropped.size() < limit && entries.hasNext();
                looks--) {
            PendingEntry pending = entries.next();
            StreamCursor entry = turn.log.find(pending.key());
            if (entry == null) {
                turn.dropDeleted(pending);
                dropped.add(pending.key());
            } else if (pending.isIdle(minIdleMillis, call.nowMillis())) {
                turn.take(
                        pending.key(),
                        call.nowMillis(),
                        idsOnly ? pending.deliveries() : pending.deliveriesAfterNext());
                claimed.add(entry);
            }
        }
        turn.finish((long) claimed.size() + dropped.size(), false);
        ReplyWriter reply = call.reply();
        reply.array(3);
        replies.id(reply, entries.hasNext() ? entries.next().key() : StreamId.MIN);
        reply.array(claimed.size());
        claimed.forEach(entry -> writeClaimed(reply, entry, idsOnly));
        reply.array(dropped.size());
        dropped.forEach(id -> replies.id(reply, id));
    }

    private void writeClaimed(ReplyWriter reply, StreamCursor entry, boolean idsOnly) {
        if (idsOnly) {
            replies.id(reply, entry.id());
        } else {
            replies.entry(reply, entry);
        }
    }

    static ConsumerGroup existingGroup(Call call, @Nullable StreamValue stream) {
        ConsumerGroup group = stream == null ? null : stream.log().group(call.arg(2));
        if (group == null) {
            throw StreamErrors.noKeyOrGroup(call.key(), call.arg(2), "");
        }
        return group;
    }
}

package dev.tazza.command.stream;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.BLOCKING;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.value.ValueType.STREAM;
import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.stream.ConsumerGroup;
import dev.tazza.encoding.stream.PendingEntry;
import dev.tazza.encoding.stream.StreamCursor;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeySpec;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.StreamValue;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Following streams, alone or in a group, and waiting for their next entries. */
public final class StreamReadCommands implements CommandFamily {
    private static final String OPTIONS = "[COUNT count:integer] [BLOCK milliseconds:integer]";
    private static final String STREAMS = " STREAMS key [key ...] id [id ...]";

    /** Stands for {@code >}, the ID by which a consumer asks for what its group has not seen. */
    private static final StreamId UNDELIVERED = StreamId.MAX;

    private final StreamReplies replies = new StreamReplies();
    private final Blocking blocking;

    public StreamReadCommands(Blocking blocking) {
        this.blocking = blocking;
    }

    @Override
    public Group group() {
        return Group.STREAM;
    }

    @Override
    public void declare(CommandTable table) {
        KeySpec.Range firstHalf = new KeySpec.Range(-1, 1, 2);
        table.add(command("xread", this::read)
                .arity(-4)
                .flags(READ_ONLY, BLOCKING)
                .keys(new KeySpec.AfterKeyword("STREAMS", 1), firstHalf, RO, ACCESS)
                .findKeysWith(ReadOptions::findKeys)
                .since("5.0.0")
                .syntax(OPTIONS + STREAMS)
                .summary("Returns the entries after given IDs, and may wait for some."));
        table.add(
                command("xreadgroup", this::readAsGroup)
                        .arity(-7)
                        .flags(WRITE, BLOCKING)
                        .keys(new KeySpec.AfterKeyword("STREAMS", 4), firstHalf, RO, ACCESS)
                        .findKeysWith(ReadOptions::findKeys)
                        .since("5.0.0")
                        .syntax("GROUP group consumer " + OPTIONS + " [CLAIM min-idle-time:integer] [NOACK]" + STREAMS)
                        .summary(
                                "Gives a consumer new or long idle entries, for which it may wait, or its pending ones again."));
    }

    private void read(Call call) {
        ReadOptions options = ReadOptions.parse(call, false);
        StreamId[] whenBlocked = (StreamId[]) blocking.memo(call);
        StreamId[] after = new StreamId[options.keyCount()];
        @Nullable StreamLog[] logs = new StreamLog[after.length];
        for (int i = 0; i < after.length; i++) {
            StreamValue stream = call.db().read(options.key(call, i), STREAM);
            logs[i] = stream == null ? null : stream.log();
            Slice id = options.id(call, i);
            after[i] = whenBlocked != null && id.is("$") ? whenBlocked[i] : readerPosition(id, logs[i]);
        }
        long mark = call.reply().begin();
        int served = 0;
        for (int i = 0; i < after.length; i++) {
            StreamLog log = logs[i];
            if (log != null && log.hasEntryAfter(after[i])) {
                served++;
                beginStream(call.reply(), options.key(call, i));
                replies.entries(call.reply(), log.range(after[i].next(), StreamId.MAX, false), options.limit());
            }
        }
        finish(call, options, mark, served, after);
    }

    private static StreamId readerPosition(Slice id, @Nullable StreamLog log) {
        if (id.is(">")) {
            throw CommandError.of("The > ID can be specified only when calling XREADGROUP"
                    + " using the GROUP <group> <consumer> option.");
        }
        if (!id.is("$") && !id.is("+")) {
            return StreamIds.exact(id);
        }
        if (log == null) {
            return StreamId.MIN;
        }
        if (id.is("$")) {
            return log.lastId();
        }
        StreamCursor newest = log.range(StreamId.MIN, StreamId.MAX, true);
        return newest.next() ? newest.id().previous() : StreamId.MIN;
    }

    private void readAsGroup(Call call) {
        ReadOptions options = ReadOptions.parse(call, true);
        Slice groupName = call.arg(options.groupIndex());
        StreamId[] after = new StreamId[options.keyCount()];
        for (int i = 0; i < after.length; i++) {
            groupOf(call.db().read(options.key(call, i), STREAM), options.key(call, i), groupName);
            after[i] = consumerPosition(options.id(call, i));
        }
        long mark = call.reply().begin();
        int served = 0;
        for (int i = 0; i < after.length; i++) {
            served += serveConsumer(call, options, options.key(call, i), after[i]) ? 1 : 0;
        }
        boolean awaitsClaim = served == 0 && options.blocks() && options.claims();
        long claimableAtMillis = awaitsClaim ? claimableAtMillis(call, options) : 0;
        finish(call, options, mark, served, after);
        if (awaitsClaim) {
            blocking.retryAt(call, claimableAtMillis);
        }
    }

    /** When an entry can first have been idle for long enough: the oldest pending one, or else one delivered now. */
    private static long claimableAtMillis(Call call, ReadOptions options) {
        long oldestMillis = call.nowMillis();
        for (int i = 0; i < options.keyCount(); i++) {
            Slice key = options.key(call, i);
            StreamValue stream = requireNonNull(call.db().write(key, STREAM));
            for (PendingEntry oldest :
                    groupOf(stream, key, call.arg(options.groupIndex())).nextToClaim(1, entry -> true)) {
                oldestMillis = Math.min(oldestMillis, oldest.deliveredAtMillis());
            }
            call.changed(stream, Event.UNANNOUNCED, 0);
        }
        return oldestMillis + Math.min(options.minIdleMillis(), Long.MAX_VALUE - call.nowMillis());
    }

    private static ConsumerGroup groupOf(@Nullable StreamValue stream, Slice key, Slice name) {
        ConsumerGroup group = stream == null ? null : stream.log().group(name);
        if (group == null) {
            throw StreamErrors.noKeyOrGroup(key, name, " in XREADGROUP with GROUP option");
        }
        return group;
    }

    private static StreamId consumerPosition(Slice id) {
        if (id.is("$") || id.is("+")) {
            throw CommandError.of(
                    "The " + id + " ID is meaningless in the context of XREADGROUP: you want to read the history of "
                            + "this consumer by specifying a proper ID, or use the > ID to get new messages. The " + id
                            + " ID would just return an empty result set.");
        }
        return id.is(">") ? UNDELIVERED : StreamIds.exact(id);
    }

    /** Returns whether the reply has a part for this stream. */
    private boolean serveConsumer(Call call, ReadOptions options, Slice key, StreamId after) {
        StreamValue stream = call.db().write(key, STREAM);
        ConsumerGroup group = groupOf(stream, key, call.arg(options.groupIndex()));
        ConsumerTurn turn =
                new ConsumerTurn(call, key, requireNonNull(stream), group, call.arg(options.groupIndex() + 1), replies);
        if (!after.equals(UNDELIVERED)) {
            beginStream(call.reply(), key);
            deliverAgain(call, turn, after, options.limit());
            turn.finish(0, false);
            return true;
        }
        List<PendingEntry> idle = options.claims()
                ? group.nextToClaim(options.limit(), entry -> entry.isIdle(options.minIdleMillis(), call.nowMillis()))
                : List.of();
        boolean advances = idle.size() < options.limit() && turn.log.hasEntryAfter(group.lastDelivered());
        boolean serves = advances || !idle.isEmpty();
        if (serves) {
            beginStream(call.reply(), key);
            long mark = call.reply().begin();
            claim(call, turn, idle);
            long fresh = advances ? deliverNew(call, turn, options, options.limit() - idle.size()) : 0;
            call.reply().endArray(mark, idle.size() + fresh);
        }
        turn.finish(serves ? 1 : 0, advances);
        return serves;
    }

    private void claim(Call call, ConsumerTurn turn, List<PendingEntry> idle) {
        for (PendingEntry pending : idle) {
            StreamCursor entry = requireNonNull(turn.log.find(pending.key()));
            replies.entry(call.reply(), entry, pending.idleMillis(call.nowMillis()), pending.deliveries());
            turn.take(pending.key(), call.nowMillis(), pending.deliveriesAfterNext());
        }
    }

    /** Returns how many entries it wrote. */
    private long deliverNew(Call call, ConsumerTurn turn, ReadOptions options, long limit) {
        ReplyWriter reply = call.reply();
        StreamCursor cursor = turn.log.range(turn.group.lastDelivered().next(), StreamId.MAX, false);
        long count = 0;
        for (; count < limit && !reply.overflowed() && cursor.next(); count++) {
            StreamId id = cursor.id();
            turn.group.advanceTo(id);
            if (options.claims()) {
                replies.entry(reply, cursor, 0, 0);
            } else {
                replies.entry(reply, cursor);
            }
            if (!options.noAck()) {
                turn.take(id, call.nowMillis(), 1);
            }
        }
        return count;
    }

    /** As in Redis, the new delivery times and counts are neither logged nor replicated. */
    private void deliverAgain(Call call, ConsumerTurn turn, StreamId after, long limit) {
        ReplyWriter reply = call.reply();
        Iterator<PendingEntry> entries =
                turn.consumer.pending().from(after.next()).iterator();
        long mark = reply.begin();
        long count = 0;
        for (; count < limit && !reply.overflowed() && entries.hasNext(); count++) {
            PendingEntry pending = entries.next();
            StreamCursor entry = turn.log.find(pending.key());
            if (entry == null) {
                reply.array(2);
                replies.id(reply, pending.key());
                reply.nilArray();
            } else {
                replies.entry(reply, entry);
                turn.group.deliver(pending.key(), turn.consumer, call.nowMillis(), pending.deliveriesAfterNext());
            }
        }
        reply.endArray(mark, count);
    }

    private static void beginStream(ReplyWriter reply, Slice key) {
        if (!reply.isResp3()) {
            reply.array(2);
        }
        reply.bulk(key);
    }

    private void finish(Call call, ReadOptions options, long mark, int served, StreamId[] after) {
        ReplyWriter reply = call.reply();
        if (served > 0 && reply.isResp3()) {
            reply.endMap(mark, served);
        } else if (served > 0) {
            reply.endArray(mark, served);
        } else if (options.blocks()) {
            boolean needsGroup = options.groupIndex() != 0;
            blocking.awaitIfAllowed(
                    call,
                    new Blocking.Wanted(options.firstKey(), options.keyCount(), STREAM, needsGroup, after),
                    options.deadlineMillis());
        } else {
            reply.nilArray();
        }
    }
}

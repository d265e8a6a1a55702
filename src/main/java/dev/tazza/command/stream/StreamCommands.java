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

import dev.tazza.bytes.Slice;
import dev.tazza.config.EncodingSettings;
import dev.tazza.encoding.stream.EntryWords;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;
import dev.tazza.encoding.stream.Trim;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Effect;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StreamValue;
import org.jspecify.annotations.Nullable;

/** Adding, listing and removing a stream's entries. */
public final class StreamCommands implements CommandFamily {
    private static final Event XADD = new Event("xadd", Event.Category.STREAM);
    private static final Event XTRIM = new Event("xtrim", Event.Category.STREAM);
    private static final Event XDEL = new Event("xdel", Event.Category.STREAM);
    private static final Event XSETID = new Event("xsetid", Event.Category.STREAM, false);

    private record WordsOfCall(Call call, int first) implements EntryWords {
        @Override
        public int count() {
            return call.count() - first;
        }

        @Override
        public Slice get(int index) {
            return call.arg(first + index);
        }
    }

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
        table.add(command("xadd", this::add)
                .arity(-5)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, UPDATE)
                .tips("nondeterministic_output")
                .since("5.0.0")
                .syntax("key [NOMKSTREAM] [" + TrimOptions.SYNTAX + "] <* | id> field value [field value ...]")
                .summary("Adds an entry at the end of a stream, and may trim its start."));
        table.add(command("xtrim", this::trim)
                .arity(-4)
                .flags(WRITE)
                .key(1, RW, DELETE)
                .tips("nondeterministic_output")
                .since("5.0.0")
                .syntax("key " + TrimOptions.SYNTAX)
                .summary("Drops a stream's oldest entries."));
        table.add(command("xdel", this::delete)
                .arity(-3)
                .flags(WRITE, FAST)
                .key(1, RW, DELETE)
                .since("5.0.0")
                .syntax("key id [id ...]")
                .summary("Deletes entries by their IDs."));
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

    private void add(Call call) {
        Arguments arguments = call.argumentsFrom(2);
        boolean create = takeAddOptions(arguments);
        int idIndex = arguments.position();
        StreamId asked = arguments.hasNext() ? askedId(arguments.peek()) : null;
        Trim trim = trimOptions.finish(call, false);
        EntryWords words = new WordsOfCall(call, idIndex + 1);
        if (words.count() < 2 || words.count() % 2 != 0) {
            throw CommandError.wrongArity("xadd");
        }
        boolean openSequence = StreamIds.leavesSequenceOpen(call.arg(idIndex));
        if (StreamId.MIN.equals(asked) && !openSequence) {
            throw CommandError.of("The ID specified in XADD must be greater than 0-0");
        }
        StreamValue stream =
                create ? call.db().writeOrCreate(call.key(), STREAM) : call.db().write(call.key(), STREAM);
        if (stream == null) {
            call.reply().nil();
            return;
        }
        StreamLog log = stream.log();
        StreamId id = newId(log.lastId(), asked, openSequence, call.nowMillis());
        if (words.bytes() > StreamLog.MAX_ENTRY_BYTES) {
            throw CommandError.of("Elements are too large to be stored");
        }
        stream.append(id, words);
        call.changed(stream, XADD);
        if (trim != null) {
            call.changed(stream, log.trim(trim) > 0 ? XTRIM : Event.UNANNOUNCED, 0);
        }
        Effect effect = trimOptions.addExactly(call.propagateAs("XADD"), call, idIndex, log, replies);
        Slice idText = replies.text(id);
        effect.add(idText).add(call, idIndex + 1, call.count()).end();
        call.reply().bulk(idText);
    }

    /** Returns whether a missing stream is to be created. */
    private boolean takeAddOptions(Arguments arguments) {
        trimOptions.reset();
        boolean create = true;
        while (true) {
            if (arguments.take("NOMKSTREAM")) {
                create = false;
            } else if (!trimOptions.take(arguments)) {
                return create;
            }
        }
    }

    /** Null leaves the whole ID to the server. */
    private static @Nullable StreamId askedId(Slice text) {
        if (text.is("*")) {
            return null;
        }
        return StreamIds.exact(StreamIds.leavesSequenceOpen(text) ? text.sub(0, text.length() - 2) : text);
    }

    private static StreamId newId(StreamId last, @Nullable StreamId asked, boolean openSequence, long nowMillis) {
        if (last.compareTo(StreamId.MAX) == 0) {
            throw CommandError.of("The stream has exhausted the last possible ID, unable to add more items");
        }
        if (asked == null) {
            return Long.compareUnsigned(nowMillis, last.millis()) > 0 ? new StreamId(nowMillis, 0) : last.next();
        }
        StreamId id = openSequence && asked.millis() == last.millis()
                ? new StreamId(last.millis(), last.sequence() + 1)
                : asked;
        if (!id.isAfter(last)) {
            throw CommandError.of("The ID specified in XADD is equal or smaller than the target stream top item");
        }
        return id;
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
        long dropped = stream == null ? 0 : stream.log().trim(trim);
        if (stream != null && dropped > 0) {
            call.changed(stream, XTRIM, dropped);
            trimOptions
                    .addExactly(call.propagateAs("XTRIM"), call, call.count(), stream.log(), replies)
                    .end();
        }
        call.reply().integer(dropped);
    }

    private void delete(Call call) {
        StreamValue stream = call.db().write(call.key(), STREAM);
        long deleted = 0;
        if (stream != null) {
            for (StreamId id : StreamIds.exactFrom(call, 2)) {
                deleted += stream.log().delete(id) ? 1 : 0;
            }
            if (deleted > 0) {
                call.changed(stream, XDEL, deleted);
            }
        }
        call.reply().integer(deleted);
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

package dev.tazza.command.stream;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.INSERT;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.STREAM;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.stream.ConsumerGroup;
import dev.tazza.encoding.stream.GroupConsumer;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StreamValue;
import dev.tazza.value.ValueType;

/** XGROUP: making and removing consumer groups and their consumers. */
public final class GroupCommands implements CommandFamily {
    private static final Event CREATE = bookkeeping("xgroup-create");
    private static final Event CREATE_WITH_STREAM = new Event(CREATE.name(), STREAM);
    private static final Event SET_ID = bookkeeping("xgroup-setid");
    private static final Event DESTROY = bookkeeping("xgroup-destroy");
    private static final Event CREATE_CONSUMER = bookkeeping("xgroup-createconsumer");
    private static final Event DELETE_CONSUMER = bookkeeping("xgroup-delconsumer");

    private static final int GROUP = 3;
    private static final int ID = 4;
    private static final int CONSUMER = 4;
    private static final int OPTIONS = 5;

    private record Options(boolean makeStream, long entriesRead) {
        /** No group can have read more than was ever added. */
        long entriesReadOf(StreamLog log) {
            return Math.min(entriesRead, log.entriesAdded());
        }
    }

    @Override
    public Group group() {
        return Group.STREAM;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(container("xgroup").categories().since("5.0.0").summary("Manages consumer groups."));
        table.add(command("xgroup|create", this::create)
                .arity(-5)
                .flags(WRITE, DENY_OOM)
                .key(2, RW, INSERT)
                .since("5.0.0")
                .syntax("key group <id | $> [MKSTREAM] [ENTRIESREAD entries-read:integer]")
                .summary("Makes a group that will read on from an ID."));
        table.add(command("xgroup|setid", this::setId)
                .arity(-5)
                .flags(WRITE)
                .key(2, RW, UPDATE)
                .since("5.0.0")
                .syntax("key group <id | $> [ENTRIESREAD entries-read:integer]")
                .summary("Moves a group to another place in its stream."));
        table.add(command("xgroup|destroy", this::destroy)
                .arity(4)
                .flags(WRITE)
                .key(2, RW, DELETE)
                .since("5.0.0")
                .syntax("key group")
                .summary("Removes a group, with its consumers and pending entries."));
        table.add(command("xgroup|createconsumer", this::createConsumer)
                .arity(5)
                .flags(WRITE, DENY_OOM)
                .key(2, RW, INSERT)
                .since("6.2.0")
                .syntax("key group consumer")
                .summary("Adds a consumer to a group."));
        table.add(command("xgroup|delconsumer", this::deleteConsumer)
                .arity(5)
                .flags(WRITE)
                .key(2, RW, DELETE)
                .since("5.0.0")
                .syntax("key group consumer")
                .summary("Removes a consumer, with its pending entries."));
        table.add(CommandTable.help("xgroup").since("5.0.0"));
    }

    /** Adds a consumer whose name is free, and reports that. */
    static GroupConsumer addConsumer(Call call, StreamValue stream, ConsumerGroup group, Slice name) {
        GroupConsumer consumer = group.addConsumer(name, call.nowMillis());
        call.changed(stream, CREATE_CONSUMER);
        return consumer;
    }

    private void create(Call call) {
        Options options = options(call, true);
        StreamValue stream = options.makeStream() ? call.db().writeOrCreate(call.key(), STREAM) : existingStream(call);
        call.requireAtMost(OPTIONS + 3);
        StreamLog log = stream.log();
        StreamId id = call.arg(ID).is("$") ? log.lastId() : StreamIds.exact(call.arg(ID));
        if (log.addGroup(call.arg(GROUP), id, options.entriesReadOf(log)) == null) {
            throw new CommandError("BUSYGROUP Consumer Group name already exists");
        }
        call.changed(stream, call.db().isNew(stream) ? CREATE_WITH_STREAM : CREATE);
        call.reply().ok();
    }

    private void setId(Call call) {
        Options options = options(call, false);
        StreamValue stream = existingStream(call);
        ConsumerGroup group = existingGroup(call, stream);
        call.requireAtMost(OPTIONS + 2);
        group.moveTo(
                call.arg(ID).is("$") ? stream.log().lastId() : StreamIds.orExtreme(call.arg(ID)),
                options.entriesReadOf(stream.log()));
        call.changed(stream, SET_ID);
        call.reply().ok();
    }

    private void destroy(Call call) {
        StreamValue stream = existingStream(call);
        ConsumerGroup group = stream.log().group(call.arg(GROUP));
        if (group != null) {
            stream.log().removeGroup(group);
            call.changed(stream, DESTROY);
        }
        call.reply().integer(group != null);
    }

    private void createConsumer(Call call) {
        StreamValue stream = existingStream(call);
        ConsumerGroup group = existingGroup(call, stream);
        boolean free = group.consumer(call.arg(CONSUMER)) == null;
        if (free) {
            addConsumer(call, stream, group, call.arg(CONSUMER));
        }
        call.reply().integer(free);
    }

    private void deleteConsumer(Call call) {
        StreamValue stream = existingStream(call);
        ConsumerGroup group = existingGroup(call, stream);
        GroupConsumer consumer = group.consumer(call.arg(CONSUMER));
        call.reply().integer(consumer == null ? 0 : consumer.pending().size());
        if (consumer != null) {
            group.removeConsumer(consumer);
            call.changed(stream, DELETE_CONSUMER);
        }
    }

    private static Options options(Call call, boolean creating) {
        boolean makeStream = false;
        long entriesRead = StreamLog.UNKNOWN;
        for (Arguments arguments = call.argumentsFrom(OPTIONS); arguments.hasNext(); ) {
            if (creating && arguments.take("MKSTREAM")) {
                makeStream = true;
            } else if (arguments.take("ENTRIESREAD", 1)) {
                entriesRead = arguments.nextLong();
                if (entriesRead < StreamLog.UNKNOWN) {
                    throw CommandError.of("value for ENTRIESREAD must be positive or -1");
                }
            } else {
                throw call.subcommandSyntaxError();
            }
        }
        return new Options(makeStream, entriesRead);
    }

    private static StreamValue existingStream(Call call) {
        StreamValue stream = call.db().write(call.key(), STREAM);
        if (stream == null) {
            throw CommandError.of("The XGROUP subcommand requires the key to exist. "
                    + "Note that for CREATE you may want to use the MKSTREAM option "
                    + "to create an empty stream automatically.");
        }
        return stream;
    }

    private static ConsumerGroup existingGroup(Call call, StreamValue stream) {
        ConsumerGroup group = stream.log().group(call.arg(GROUP));
        if (group == null) {
            throw StreamErrors.noGroup(call.key(), call.arg(GROUP));
        }
        return group;
    }

    private static Event bookkeeping(String name) {
        return new Event(name, ValueType.STREAM, false);
    }
}

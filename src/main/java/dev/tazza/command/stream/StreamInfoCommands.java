package dev.tazza.command.stream;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.value.ValueType.STREAM;

import dev.tazza.encoding.stream.ConsumerGroup;
import dev.tazza.encoding.stream.Deduplication;
import dev.tazza.encoding.stream.GroupConsumer;
import dev.tazza.encoding.stream.PendingEntry;
import dev.tazza.encoding.stream.RadixTree;
import dev.tazza.encoding.stream.StreamCursor;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.StreamValue;
import java.util.Iterator;

/** XINFO: describing a stream, its groups and their consumers. */
public final class StreamInfoCommands implements CommandFamily {
    private static final int DEFAULT_FULL_COUNT = 10;

    private final StreamReplies replies = new StreamReplies();

    @Override
    public Group group() {
        return Group.STREAM;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(container("xinfo").categories().since("5.0.0").summary("Describes streams and their readers."));
        table.add(command("xinfo|stream", this::stream)
                .arity(-3)
                .flags(READ_ONLY)
                .key(2, RO, ACCESS)
                .since("5.0.0")
                .syntax("key [FULL [COUNT count:integer]]")
                .summary("Describes a stream; in full, with its entries and groups."));
        table.add(command("xinfo|groups", this::groups)
                .arity(3)
                .flags(READ_ONLY)
                .key(2, RO, ACCESS)
                .since("5.0.0")
                .syntax("key")
                .summary("Describes each group of a stream."));
        table.add(command("xinfo|consumers", this::consumers)
                .arity(4)
                .flags(READ_ONLY)
                .key(2, RO, ACCESS)
                .tips("nondeterministic_output")
                .since("5.0.0")
                .syntax("key group")
                .summary("Describes each consumer of a group."));
        table.add(CommandTable.help("xinfo").since("5.0.0"));
    }

    private void stream(Call call) {
        StreamLog log = existingStream(call);
        ReplyWriter reply = call.reply();
        if (call.count() == 3) {
            reply.map(16);
            counters(reply, log, call.nowMillis());
            reply.field("groups", log.groups().size());
            entryOrNil(reply, "first-entry", log.entries());
            entryOrNil(reply, "last-entry", log.range(StreamId.MIN, StreamId.MAX, true));
            return;
        }
        long limit = fullLimit(call);
        reply.map(15);
        counters(reply, log, call.nowMillis());
        reply.bulk("entries");
        replies.entries(reply, log.entries(), limit);
        reply.bulk("groups");
        reply.array(log.groups().size());
        log.groups().forEach(group -> groupInFull(reply, group, limit));
    }

    private static long fullLimit(Call call) {
        boolean counted = call.count() == 6 && call.arg(4).is("COUNT");
        if (!call.arg(3).is("FULL") || (call.count() != 4 && !counted)) {
            throw call.subcommandSyntaxError();
        }
        long count = counted ? call.longArg(5) : DEFAULT_FULL_COUNT;
        if (count == 0) {
            return Long.MAX_VALUE;
        }
        return count < 0 ? DEFAULT_FULL_COUNT : count;
    }

    private void counters(ReplyWriter reply, StreamLog log, long nowMillis) {
        reply.field("length", log.length());
        reply.field("radix-tree-keys", log.nodes().size());
        reply.field("radix-tree-nodes", log.nodes().nodeCount());
        idField(reply, "last-generated-id", log.lastId());
        idField(reply, "max-deleted-entry-id", log.maxDeletedId());
        reply.field("entries-added", log.entriesAdded());
        idField(reply, "recorded-first-entry-id", log.firstId());
        Deduplication deduplication = log.deduplicationOrDefault();
        Deduplication.Census tracked = deduplication.census(nowMillis);
        reply.field("idmp-duration", deduplication.durationSeconds());
        reply.field("idmp-maxsize", deduplication.maxSize());
        reply.field("pids-tracked", tracked.producers());
        reply.field("iids-tracked", tracked.receipts());
        reply.field("iids-added", deduplication.added());
        reply.field("iids-duplicates", deduplication.duplicates());
    }

    private void groupInFull(ReplyWriter reply, ConsumerGroup group, long limit) {
        reply.map(8);
        reply.field("name", group.name());
        progress(reply, group);
        reply.field("pel-count", group.pending().size());
        reply.field("nacked-count", group.nackedCount());
        pending(reply, group.pending(), limit, true);
        reply.bulk("consumers");
        reply.array(group.consumers().size());
        for (GroupConsumer consumer : group.consumers()) {
            reply.map(5);
            reply.field("name", consumer.name());
            reply.field("seen-time", consumer.seenAtMillis());
            reply.field("active-time", consumer.activeAtMillis());
            reply.field("pel-count", consumer.pending().size());
            pending(reply, consumer.pending(), limit, false);
        }
    }

    private void pending(ReplyWriter reply, RadixTree<PendingEntry> entries, long limit, boolean withOwner) {
        reply.bulk("pending");
        long count = Math.min(limit, entries.size());
        reply.array(count);
        Iterator<PendingEntry> iterator = entries.iterator();
        for (long i = 0; i < count && !reply.overflowed(); i++) {
            PendingEntry entry = iterator.next();
            reply.array(withOwner ? 4 : 3);
            replies.id(reply, entry.key());
            if (withOwner) {
                StreamReplies.owner(reply, entry);
            }
            reply.integer(entry.deliveredAtMillis());
            reply.integer(entry.deliveries());
        }
    }

    private void groups(Call call) {
        RadixTree<ConsumerGroup> groups = existingStream(call).groups();
        ReplyWriter reply = call.reply();
        reply.array(groups.size());
        for (ConsumerGroup group : groups) {
            reply.map(6);
            reply.field("name", group.name());
            reply.field("consumers", group.consumers().size());
            reply.field("pending", group.pending().size());
            progress(reply, group);
        }
    }

    private void progress(ReplyWriter reply, ConsumerGroup group) {
        idField(reply, "last-delivered-id", group.lastDelivered());
        reply.bulk("entries-read");
        if (group.entriesRead() == StreamLog.UNKNOWN) {
            reply.nil();
        } else {
            reply.integer(group.entriesRead());
        }
        reply.bulk("lag");
        group.lag().ifPresentOrElse(reply::integer, reply::nil);
    }

    private void consumers(Call call) {
        ConsumerGroup group = existingStream(call).group(call.arg(3));
        if (group == null) {
            throw StreamErrors.noGroup(call.key(), call.arg(3));
        }
        ReplyWriter reply = call.reply();
        reply.array(group.consumers().size());
        for (GroupConsumer consumer : group.consumers()) {
            long activeAtMillis = consumer.activeAtMillis();
            reply.map(4);
            reply.field("name", consumer.name());
            reply.field("pending", consumer.pending().size());
            reply.field("idle", Math.max(0, call.nowMillis() - consumer.seenAtMillis()));
            reply.field("inactive", activeAtMillis == GroupConsumer.NEVER ? -1 : call.nowMillis() - activeAtMillis);
        }
    }

    private void entryOrNil(ReplyWriter reply, String name, StreamCursor cursor) {
        reply.bulk(name);
        if (cursor.next()) {
            replies.entry(reply, cursor);
        } else {
            reply.nil();
        }
    }

    private void idField(ReplyWriter reply, String name, StreamId id) {
        reply.bulk(name);
        replies.id(reply, id);
    }

    private static StreamLog existingStream(Call call) {
        StreamValue stream = call.db().read(call.key(), STREAM);
        if (stream == null) {
            throw CommandError.noSuchKey();
        }
        return stream.log();
    }
}

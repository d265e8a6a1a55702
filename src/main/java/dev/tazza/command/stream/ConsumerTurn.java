package dev.tazza.command.stream;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.stream.ConsumerGroup;
import dev.tazza.encoding.stream.GroupConsumer;
import dev.tazza.encoding.stream.PendingEntry;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;
import dev.tazza.engine.Call;
import dev.tazza.engine.Effect;
import dev.tazza.keyspace.Event;
import dev.tazza.value.StreamValue;

/**
 * What one command does to a group on behalf of one consumer, which it creates if need be. Reading and claiming depend
 * on the clock, so the AOF and the replicas get their outcome instead: a forced XCLAIM for each entry, and XGROUP for
 * the rest.
 */
final class ConsumerTurn {
    final StreamLog log;
    final ConsumerGroup group;
    final GroupConsumer consumer;

    private final Call call;
    private final Slice key;
    private final StreamValue stream;
    private final StreamReplies replies;
    private boolean creationUnsent;

    ConsumerTurn(Call call, Slice key, StreamValue stream, ConsumerGroup group, Slice name, StreamReplies replies) {
        this.call = call;
        this.key = key;
        this.stream = stream;
        this.group = group;
        this.replies = replies;
        log = stream.log();
        call.propagateNothing();
        GroupConsumer known = group.consumer(name);
        creationUnsent = known == null;
        consumer = known != null ? known : GroupCommands.addConsumer(call, stream, group, name);
        consumer.seenAt(call.nowMillis());
    }

    /** Makes an entry pending for this consumer. */
    void take(StreamId id, long deliveredAtMillis, long deliveries) {
        PendingEntry entry = group.deliver(id, consumer, deliveredAtMillis, deliveries);
        consumer.activeAt(call.nowMillis());
        creationUnsent = false;
        propagateClaim(entry, consumer);
    }

    /** Drops a pending entry that the stream no longer has, as claiming it will on a replica. */
    void dropDeleted(PendingEntry entry) {
        GroupConsumer owner = entry.owner();
        if (owner != null) {
            propagateClaim(entry, owner);
        } else {
            call.propagateAs("XACK")
                    .add(key)
                    .add(group.name())
                    .add(replies.text(entry.key()))
                    .end();
        }
        group.release(entry);
    }

    /** Reports the changes, and the group's place if it has {@code moved} in a way that no claim has told of. */
    void finish(long changes, boolean moved) {
        if (creationUnsent) {
            propagateGroup("CREATECONSUMER").add(consumer.name()).end();
        }
        if (moved) {
            propagateGroup("SETID")
                    .add(replies.text(group.lastDelivered()))
                    .add("ENTRIESREAD")
                    .add(group.entriesRead())
                    .end();
        }
        // Even with no changes, since looking for entries to claim may have taken memory.
        call.changed(stream, Event.UNANNOUNCED, changes);
    }

    private Effect propagateGroup(String subcommand) {
        return call.propagateAs("XGROUP").add(subcommand).add(key).add(group.name());
    }

    private void propagateClaim(PendingEntry entry, GroupConsumer owner) {
        call.propagateAs("XCLAIM")
                .add(key)
                .add(group.name())
                .add(owner.name())
                .add(0)
                .add(replies.text(entry.key()))
                .add("TIME")
                .add(entry.deliveredAtMillis())
                .add("RETRYCOUNT")
                .add(entry.deliveries())
                .add("FORCE")
                .add("JUSTID")
                .add("LASTID")
                .add(replies.text(group.lastDelivered()))
                .end();
    }
}

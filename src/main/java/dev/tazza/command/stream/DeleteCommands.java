package dev.tazza.command.stream;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.STREAM;
import static java.util.Objects.requireNonNull;

import dev.tazza.encoding.stream.ConsumerGroup;
import dev.tazza.encoding.stream.ReferencePolicy;
import dev.tazza.encoding.stream.References;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Effect;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StreamValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Deleting entries by their IDs, with or without regard to the groups that refer to them. */
public final class DeleteCommands implements CommandFamily {
    private static final Event XDEL = new Event("xdel", STREAM);
    private static final String OPTIONS = TrimOptions.POLICY_SYNTAX + " IDS numids:integer id [id ...]";

    private static final int MISSING = -1;
    private static final int DELETED = 1;
    private static final int STILL_REFERENCED = 2;

    private record Options(ReferencePolicy policy, int firstId, int idCount) {
        static Options parse(Call call, int from) {
            ReferencePolicy policy = null;
            int firstId = 0;
            long idCount = 0;
            for (Arguments arguments = call.argumentsFrom(from); arguments.hasNext(); ) {
                if (arguments.take("IDS", 1)) {
                    idCount = arguments.nextLong(1, Long.MAX_VALUE, "Number of IDs must be a positive integer");
                    CommandError.refuseIf(
                            idCount > arguments.remaining(),
                            "The `numids` parameter must match the number of arguments");
                    firstId = arguments.position();
                    arguments = call.argumentsFrom(firstId + (int) idCount);
                } else if (policy != null || (policy = TrimOptions.takePolicy(arguments)) == null) {
                    throw CommandError.syntax();
                }
            }
            CommandError.refuseIf(firstId == 0, "IDS option is required");
            return new Options(policy == null ? ReferencePolicy.KEEPREF : policy, firstId, (int) idCount);
        }
    }

    /** One command's deletions. They are propagated as the XACKs and the XDEL that they came to, which any server knows. */
    private final class Deletion {
        private final StreamValue stream;
        private final ReferencePolicy policy;
        private final @Nullable References references;
        private final Map<ConsumerGroup, List<StreamId>> acknowledged = new LinkedHashMap<>();
        private final List<StreamId> deleted = new ArrayList<>();

        Deletion(StreamValue stream, ReferencePolicy policy) {
            this.stream = stream;
            this.policy = policy;
            references = policy == ReferencePolicy.KEEPREF ? null : new References(stream.log());
        }

        /** Acknowledging counts as deleting even if the entry had gone before. */
        int acknowledgeAndDelete(ConsumerGroup group, StreamId id) {
            if (!group.acknowledge(id)) {
                return MISSING;
            }
            noteAcknowledged(group, id);
            return delete(id) == STILL_REFERENCED ? STILL_REFERENCED : DELETED;
        }

        int delete(StreamId id) {
            if (policy == ReferencePolicy.DELREF) {
                requireNonNull(references).release(id).forEach(group -> noteAcknowledged(group, id));
            } else if (references != null && references.isReferenced(id)) {
                return STILL_REFERENCED;
            }
            if (!stream.log().delete(id)) {
                return MISSING;
            }
            deleted.add(id);
            return DELETED;
        }

        void report(Call call) {
            acknowledged.forEach((group, ids) ->
                    propagate(call.propagateAs("XACK").add(call.key()).add(group.name()), ids));
            if (!deleted.isEmpty()) {
                propagate(call.propagateAs("XDEL").add(call.key()), deleted);
                call.changed(stream, XDEL, deleted.size());
            } else if (!acknowledged.isEmpty()) {
                call.changed(stream, Event.UNANNOUNCED);
            }
        }

        private void noteAcknowledged(ConsumerGroup group, StreamId id) {
            acknowledged.computeIfAbsent(group, first -> new ArrayList<>()).add(id);
        }

        private void propagate(Effect effect, List<StreamId> ids) {
            ids.forEach(id -> effect.add(replies.text(id)));
            effect.end();
        }
    }

    private final StreamReplies replies = new StreamReplies();

    @Override
    public Group group() {
        return Group.STREAM;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("xdel", this::delete)
                .arity(-3)
                .flags(WRITE, FAST)
                .key(1, RW, DELETE)
                .since("5.0.0")
                .syntax("key id [id ...]")
                .summary("Deletes entries by their IDs."));
        table.add(command("xdelex", call -> deleteByPolicy(call, false))
                .arity(-5)
                .flags(WRITE, FAST)
                .key(1, RW, DELETE)
                .since("8.2.0")
                .syntax("key " + OPTIONS)
                .summary("Deletes entries, with a choice of what becomes of the groups' references to them."));
        table.add(command("xackdel", call -> deleteByPolicy(call, true))
                .arity(-6)
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE, DELETE)
                .since("8.2.0")
                .syntax("key group " + OPTIONS)
                .summary("Acknowledges pending entries and deletes them."));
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

    private void deleteByPolicy(Call call, boolean acknowledging) {
        StreamValue stream = acknowledging
                ? call.db().readAndWrite(call.key(), STREAM)
                : call.db().write(call.key(), STREAM);
        Options options = Options.parse(call, acknowledging ? 3 : 2);
        ConsumerGroup group = acknowledging && stream != null ? stream.log().group(call.arg(2)) : null;
        call.reply().array(options.idCount());
        if (stream == null || (acknowledging && group == null)) {
            for (int i = 0; i < options.idCount(); i++) {
                call.reply().integer(MISSING);
            }
            return;
        }
        Deletion deletion = new Deletion(stream, options.policy());
        for (StreamId id : StreamIds.exactFrom(call, options.firstId(), options.idCount())) {
            call.reply().integer(group == null ? deletion.delete(id) : deletion.acknowledgeAndDelete(group, id));
        }
        deletion.report(call);
    }
}

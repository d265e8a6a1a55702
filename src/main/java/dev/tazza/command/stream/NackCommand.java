package dev.tazza.command.stream;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.STREAM;
import static java.util.Objects.requireNonNull;

import dev.tazza.encoding.stream.ConsumerGroup;
import dev.tazza.encoding.stream.PendingEntry;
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
import java.util.List;

/** XNACK: handing pending entries back to their group, for any consumer to claim at once. */
public final class NackCommand implements CommandFamily {
    /** It has no notification, but it wakes the consumers that wait to claim. */
    private static final Event NACKED = new Event("", ValueType.STREAM, false);

    private static final List<Mode> MODES = List.of(Mode.values());
    private static final long ABSENT = -1;

    /** What becomes of the count of deliveries. */
    private enum Mode {
        SILENT,
        FAIL,
        FATAL;

        long deliveries(long before) {
            return switch (this) {
                case SILENT -> Math.max(0, before - 1);
                case FAIL -> before;
                case FATAL -> Long.MAX_VALUE;
            };
        }
    }

    private record Options(List<StreamId> ids, long retryCount, boolean force) {
        static Options parse(Call call) {
            int firstId = 0;
            int idCount = 0;
            long retryCount = ABSENT;
            boolean force = false;
            for (Arguments arguments = call.argumentsFrom(4); arguments.hasNext(); ) {
                if (arguments.take("IDS", 1)) {
                    idCount = (int) arguments.nextLong(1, Integer.MAX_VALUE, "numids must be a positive integer");
                    CommandError.refuseIf(idCount > arguments.remaining(), "number of IDs doesn't match numids");
                    firstId = arguments.position();
                    arguments = call.argumentsFrom(firstId + idCount);
                } else if (arguments.take("RETRYCOUNT", 1)) {
                    retryCount = arguments.nextLong();
                    CommandError.refuseIf(retryCount < 0, "Invalid RETRYCOUNT value, must be >= 0");
                } else if (arguments.take("FORCE")) {
                    force = true;
                } else {
                    throw CommandError.malformed("Unrecognized XNACK option '" + arguments.peek() + "'");
                }
            }
            CommandError.refuseIf(firstId == 0, "syntax error, expected IDS keyword");
            return new Options(StreamIds.exactFrom(call, firstId, idCount), retryCount, force);
        }
    }

    @Override
    public Group group() {
        return Group.STREAM;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("xnack", this::nack)
                .arity(-7)
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE)
                .since("8.8.0")
                .syntax("key group <SILENT | FAIL | FATAL> IDS numids:integer id [id ...]"
                        + " [RETRYCOUNT count:integer] [FORCE]")
                .summary("Hands pending entries back to their group, to be claimed before any others."));
    }

    private void nack(Call call) {
        StreamValue stream = call.db().write(call.key(), STREAM);
        ConsumerGroup group = PendingCommands.existingGroup(call, stream);
        StreamLog log = requireNonNull(stream).log();
        Mode mode = Arguments.toChoice(call.arg(3), MODES, "mode must be SILENT, FAIL, or FATAL");
        Options options = Options.parse(call);
        long nacked = 0;
        for (StreamId id : options.ids()) {
            PendingEntry pending = group.pending().get(id);
            if (pending != null || (options.force() && log.find(id) != null)) {
                long before = pending == null ? 0 : pending.deliveries();
                group.nack(id, options.retryCount() == ABSENT ? mode.deliveries(before) : options.retryCount());
                nacked++;
            }
        }
        if (nacked > 0) {
            call.changed(stream, NACKED, nacked);
        }
        call.reply().integer(nacked);
    }
}

package dev.tazza.command.stream;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.STREAM;
import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.config.EncodingSettings;
import dev.tazza.encoding.stream.Deduplication;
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

/** XADD, and the commands that govern its idempotent form. */
public final class AddCommands implements CommandFamily {
    private static final Event XADD = new Event("xadd", STREAM);
    private static final int ABSENT = 0;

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
    private @Nullable WordsOfCall lastWords;

    public AddCommands(EncodingSettings limits) {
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
                .syntax("key [NOMKSTREAM] " + TrimOptions.POLICY_SYNTAX + " " + IdempotenceOptions.SYNTAX + " ["
                        + TrimOptions.SYNTAX + "] <* | id> field value [field value ...]")
                .summary("Adds an entry at the end of a stream, and may trim its start."));
        table.add(command("xcfgset", this::configure)
                .arity(-2)
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE)
                .since("8.6.0")
                .syntax("key [IDMP-DURATION duration:integer] [IDMP-MAXSIZE maxsize:integer]")
                .summary("Sets how long a stream remembers idempotent IDs, and how many for each producer."));
        table.add(command("xidmprecord", this::record)
                .arity(5)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, UPDATE)
                .since("8.6.2")
                .syntax("key pid iid stream-id")
                .summary("Ties a producer's idempotent ID to an entry that the stream already has."));
    }

    private void add(Call call) {
        Arguments arguments = call.argumentsFrom(2);
        trimOptions.reset();
        boolean create = true;
        IdempotenceOptions idempotence = null;
        while (arguments.hasNext() && !arguments.peek().is("*")) {
            IdempotenceOptions given = IdempotenceOptions.take(arguments, idempotence != null);
            if (given != null) {
                idempotence = given;
            } else if (arguments.take("NOMKSTREAM")) {
                create = false;
            } else if (!trimOptions.take(arguments)) {
                break;
            }
        }
        int idIndex = arguments.position();
        StreamId asked = arguments.hasNext() ? askedId(arguments.peek()) : null;
        CommandError.refuseIf(
                idempotence != null && asked != null && !call.client().isReplaying(),
                "syntax error, IDMP/IDMPAUTO can be used only with auto-generated IDs");
        Trim trim = trimOptions.finish(call, false);
        EntryWords words = wordsOf(call, idIndex + 1);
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
        Slice iid = idempotence == null ? null : idempotence.iid(words);
        StreamId id = idempotence == null ? null : original(call, log, idempotence, requireNonNull(iid), asked);
        if (id != null) {
            log.deduplication().countDuplicate();
            call.changed(stream, Event.UNANNOUNCED);
            answer(call, call.propagateAs("XADD").add(call.key()), idempotence, id, idIndex);
            return;
        }
        id = newId(log.lastId(), asked, openSequence, call.nowMillis());
        if (words.bytes() > StreamLog.MAX_ENTRY_BYTES) {
            throw CommandError.of("Elements are too large to be stored");
        }
        stream.append(id, words);
        if (log.hasDeduplication()) {
            log.deduplication().expire(call.nowMillis());
        }
        if (idempotence != null) {
            log.deduplication().remember(idempotence.producer(), requireNonNull(iid), id);
        }
        call.changed(stream, XADD);
        answer(call, trimAndBeginEffect(call, stream, trim), idempotence, id, idIndex);
    }

    /** Calls are pooled, so the last view nearly always serves. A new one would be half of an XADD's garbage. */
    private EntryWords wordsOf(Call call, int first) {
        if (lastWords == null || lastWords.call() != call || lastWords.first() != first) {
            lastWords = new WordsOfCall(call, first);
        }
        return lastWords;
    }

    /**
     * The entry of which this one is a duplicate, if it is one. In a replay that has been decided already, by another
     * clock: an entry that was added comes with a new ID, and a duplicate with an old one or with none.
     */
    private static @Nullable StreamId original(
            Call call, StreamLog log, IdempotenceOptions idempotence, Slice iid, @Nullable StreamId asked) {
        if (call.client().isReplaying() && log.lastId().isAfter(StreamId.MIN)) {
            StreamId id = asked != null ? asked : log.lastId();
            return id.isAfter(log.lastId()) ? null : id;
        }
        return log.hasDeduplication() ? log.deduplication().find(idempotence.producer(), iid, call.nowMillis()) : null;
    }

    private Effect trimAndBeginEffect(Call call, StreamValue stream, @Nullable Trim trim) {
        if (trim == null) {
            return call.propagateAs("XADD").add(call.key());
        }
        StreamLog.Trimmed trimmed = stream.log().trim(trim);
        call.changed(stream, trimmed.count() > 0 ? StreamCommands.XTRIM : Event.UNANNOUNCED, 0);
        return TrimOptions.addExactly(call.propagateAs("XADD").add(call.key()), trim, trimmed, stream.log(), replies);
    }

    /** Ends the effect, and replies. */
    private void answer(Call call, Effect effect, @Nullable IdempotenceOptions idempotence, StreamId id, int idIndex) {
        if (idempotence != null) {
            idempotence.addTo(effect);
        }
        Slice idText = replies.text(id);
        effect.add(idText).add(call, idIndex + 1, call.count()).end();
        call.reply().bulk(idText);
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

    private void configure(Call call) {
        StreamValue stream = existingStream(call);
        int seconds = ABSENT;
        int size = ABSENT;
        for (Arguments arguments = call.argumentsFrom(2); arguments.hasNext(); ) {
            if (arguments.take("IDMP-DURATION", 1)) {
                seconds = limit(arguments, seconds, "IDMP-DURATION", Deduplication.LONGEST_DURATION_SECONDS, "seconds");
            } else if (arguments.take("IDMP-MAXSIZE", 1)) {
                size = limit(arguments, size, "IDMP-MAXSIZE", Deduplication.LARGEST_MAX_SIZE, "entries");
            } else {
                throw CommandError.syntax();
            }
        }
        CommandError.refuseIf(seconds == ABSENT && size == ABSENT, "At least one parameter must be specified");
        Deduplication before = stream.log().deduplicationOrDefault();
        seconds = seconds == ABSENT ? before.durationSeconds() : seconds;
        size = size == ABSENT ? before.maxSize() : size;
        if (stream.log().configureDeduplication(seconds, size)) {
            call.changed(stream, Event.UNANNOUNCED);
        }
        call.reply().ok();
    }

    private static int limit(Arguments arguments, int earlier, String option, int most, String unit) {
        CommandError.refuseIf(earlier != ABSENT, option + " specified multiple times");
        long value = arguments.nextLong();
        CommandError.refuseIf(value < 1 || value > most, option + " must be between 1 and " + most + " " + unit);
        return (int) value;
    }

    private void record(Call call) {
        StreamId id = StreamIds.exact(call.arg(4));
        Slice producer = call.arg(2);
        Slice iid = call.arg(3);
        CommandError.refuseIf(producer.isEmpty(), "producer ID must be non-empty");
        CommandError.refuseIf(iid.isEmpty(), "idempotent ID must be non-empty");
        StreamValue stream = existingStream(call);
        CommandError.refuseIf(stream.log().find(id) == null, "No such message in stream");
        Deduplication deduplication = stream.log().deduplication();
        StreamId known = deduplication.find(producer, iid, call.nowMillis());
        CommandError.refuseIf(
                known != null && !known.equals(id), "IID already exists for this producer with a different stream ID");
        if (known == null) {
            deduplication.expire(call.nowMillis());
            deduplication.remember(producer, iid, id);
            call.changed(stream, Event.UNANNOUNCED);
        }
        call.reply().ok();
    }

    private static StreamValue existingStream(Call call) {
        StreamValue stream = call.db().write(call.key(), STREAM);
        if (stream == null) {
            throw CommandError.noSuchKey();
        }
        return stream;
    }
}

package dev.tazza.engine;

import dev.tazza.bytes.Slice;
import dev.tazza.keyspace.ExpiryMode;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes one call from its words to its reply: lookup, gates, handler, statistics and propagation. */
public final class CommandRunner {
    private static final Logger LOG = LoggerFactory.getLogger(CommandRunner.class);
    /** The clock is read again when commands have run for this long. */
    private static final long CLOCK_STALE_NANOS = 100_000;

    private final CommandTable table;
    private final Keyspace keyspace;
    private final Journal journal;
    private final Observers observers;
    private final ServerStats stats;
    private final InstantSource clock;
    private final Client nobody;
    private final List<Call> requestCalls = new ArrayList<>();
    private final List<Call> nestedCalls = new ArrayList<>();
    private int depth;
    private boolean settling;
    /** Left in place between requests, so that a pipeline pays the collector's barrier for it once. */
    private Client requester;

    private long clockReadNanos;
    /** When the last request ended, which serves as the start of the next: reading the timer once halves its cost. */
    private long lastNanos;

    public CommandRunner(
            CommandTable table,
            Keyspace keyspace,
            Journal journal,
            Observers observers,
            ServerStats stats,
            InstantSource clock,
            Clients clients) {
        this.table = table;
        this.keyspace = keyspace;
        this.journal = journal;
        this.observers = observers;
        this.stats = stats;
        this.clock = clock;
        nobody = clients.internal(Client.Kind.SCRIPT);
        requester = nobody;
        stats.onReset(table::resetStats);
    }

    /** The client whose request is running, whatever that has nested; null in background work. */
    public @Nullable Client currentClient() {
        return requester.executing || settling ? requester : null;
    }

    /** Whether no command is running. */
    public boolean isIdle() {
        return depth == 0;
    }

    /**
     * Runs a command for a transaction, a script or the AOF. Its reply goes to the client's writer, and its effects take
     * the place of those of the command that is running it. Returns the error that it answered with, if any.
     */
    public @Nullable CommandError run(Client client, List<Slice> words, Gate gate) {
        Call call = pooled(nestedCalls, true);
        call.load(client, words);
        for (int outer = 0; outer < depth; outer++) {
            markPropagated(requestCalls, outer);
            markPropagated(nestedCalls, outer);
        }
        int allowed = client.kind() == Client.Kind.LOADER ? journal.silence() : -1;
        try {
            return execute(call, table.find(call.arg(0)), gate, System.nanoTime());
        } finally {
            if (allowed >= 0) {
                journal.restore(allowed);
            }
        }
    }

    /**
     * A call that will not run, for asking what its keys are. Throws if the words name no command or miss its arity.
     */
    public Call describe(Client client, List<Slice> words) {
        Call call = new Call(journal, client, true);
        call.load(client, words);
        table.resolve(call, table.find(call.arg(0)));
        return call;
    }

    /** Ends a unit of background work that has changed keys. */
    public void settle() {
        keyspace.releaseValues();
        if (depth == 0) {
            journal.commit();
            notifySettled();
        }
    }

    /** Brings the time that commands see up to date, unless one is running. */
    public void readClock() {
        lastNanos = System.nanoTime();
        clockReadNanos = lastNanos;
        if (depth == 0) {
            keyspace.advanceTo(clock.millis());
        }
    }

    public long lastNanos() {
        return lastNanos;
    }

    /** The call to load the next request into. */
    public Call requestCall() {
        return pooled(requestCalls, false);
    }

    /** Runs a client's own request. */
    public void request(Call call, @Nullable Command named, Gate gate) {
        Client client = call.client();
        Client outer = requester;
        long mark = client.reply.length();
        if (lastNanos - clockReadNanos > CLOCK_STALE_NANOS) {
            readClock();
        }
        if (requester != client) {
            requester = client;
        }
        client.executing = true;
        keyspace.touching(!client.is(ClientFlag.NO_TOUCH));
        execute(call, named, gate, lastNanos);
        client.executing = false;
        if (client.isMuted() || client.kind() != Client.Kind.NORMAL) {
            dropUnwantedReply(client, mark);
        }
        if (client.heldMessages != null) {
            client.heldMessages.moveTo(client.reply);
            client.heldMessages = null;
        }
        if (depth == 0) {
            journal.commit(client, !call.isKnown() || !call.command().has(Flag.TOUCHES_ANY_KEY));
            settling = true;
            notifySettled();
            settling = false;
        } else {
            requester = outer;
        }
    }

    /** Lets go of the arguments of past calls. */
    public void release() {
        if (depth == 0) {
            requestCalls.forEach(call -> call.release(nobody));
            nestedCalls.forEach(call -> call.release(nobody));
        }
    }

    /** Counts a blocked command that ended without running again. */
    void countFinished(Client client, Command command, @Nullable CommandError error) {
        client.commandsRun++;
        command.stats().record(0, observers.trackLatency);
        if (error != null) {
            command.stats().countFailure();
            stats.countError(error.reply());
        }
    }

    private @Nullable CommandError execute(Call call, @Nullable Command named, Gate gate, long startNanos) {
        Client client = call.client();
        try {
            table.resolve(call, named);
            if (!call.isNested() && client.lastCommand != call.command()) {
                client.lastCommand = call.command();
            }
            if (!gate.admit(call)) {
                return null;
            }
        } catch (CommandError error) {
            return reject(call, error);
        } catch (RuntimeException | OutOfMemoryError e) {
            return reject(call, unexpected(call, e));
        }
        if (client.heldMessages != null && !call.isNested() && !client.isMuted()) {
            // What a gate caused, as eviction causes invalidations, happened before the command.
            client.heldMessages.moveTo(client.reply);
        }
        if (!client.isReplaying()) {
            return invoke(call, startNanos);
        }
        // Whoever wrote the command has also written a deletion for each key that had expired by then.
        CommandError error = keyspace.underExpiryMode(ExpiryMode.IGNORE, () -> invoke(call, startNanos));
        if (error != null) {
            failedInReplay(call, error);
        }
        return error;
    }

    private void failedInReplay(Call call, CommandError error) {
        stats.unexpectedErrors++;
        observers.replayFailureListener.accept(call, error);
    }

    private @Nullable CommandError invoke(Call call, long startNanos) {
        Command command = call.command();
        for (CommandObserver observer : observers.all) {
            observer.starting(call);
        }
        long changesBefore = keyspace.changes();
        CommandError error = handle(call, changesBefore);
        if (keyspace.changes() != changesBefore && !call.propagated && journal.isWanted()) {
            journal.record(call);
        }
        if (depth > 0) {
            journal.returnLoans();
        }
        lastNanos = System.nanoTime();
        if (!call.client().isStillWaiting()) {
            requester.commandsRun++;
            command.stats().record(lastNanos - startNanos, observers.trackLatency);
            observers.spent(call, lastNanos - startNanos);
        }
        for (CommandObserver observer : observers.all) {
            observer.finished(call);
        }
        return error;
    }

    private @Nullable CommandError handle(Call call, long changesBefore) {
        ReplyWriter reply = call.reply();
        call.replyStart = reply.length();
        CommandError error;
        depth++;
        try {
            call.command().handler.handle(call);
            return null;
        } catch (CommandError e) {
            error = e;
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            if (call.command().has(Flag.WRITE)
                    && (keyspace.changes() != changesBefore || keyspace.mayHoldUnreportedChange())) {
                // No command describes the part that was done.
                journal.lose();
            }
            if (keyspace.changes() != changesBefore
                    && requester.kind() == Client.Kind.NORMAL
                    && !requester.isReplaying()) {
                // Part of it is done, so an error would be no truer than success.
                requester.close();
            }
            error = unexpected(call, e);
        } finally {
            depth--;
            keyspace.releaseValues();
        }
        reply.truncate(call.replyStart);
        reply.error(error.reply());
        call.command().stats().countFailure();
        stats.countError(error.reply());
        return error;
    }

    private @Nullable CommandError reject(Call call, CommandError cause) {
        Client client = call.client();
        if (!call.isNested()) {
            client.lastCommand = call.isKnown() ? call.command() : null;
        }
        if (client.isReplaying()) {
            failedInReplay(call, cause);
        }
        if (call.isKnown()) {
            call.command().stats().countRejection();
        } else if (!call.isNested() && (call.arg(0).is("post") || call.arg(0).is("host:"))) {
            LOG.warn(
                    "Possible SECURITY ATTACK detected: {} sent an HTTP request, perhaps from a web page."
                            + " Connection aborted.",
                    client.ends().remote());
            client.close();
            return cause;
        }
        CommandError error = cause;
        for (BiFunction<Call, CommandError, CommandError> listener : observers.rejectionListeners) {
            error = listener.apply(call, error);
        }

        call.reply().error(error.reply());
        stats.countError(error.reply());
        return error;
    }

    private static CommandError unexpected(Call call, Throwable fault) {
        String name = call.isKnown() ? call.command().name() : "?";
        if (fault instanceof OutOfMemoryError) {
            LOG.warn("The '{}' command ran out of memory: {}", name, fault.getMessage());
            return new CommandError("OOM not enough memory for this command");
        }
        LOG.error("The '{}' command failed unexpectedly", name, fault);
        return CommandError.internal("internal error in the '" + name + "' command; the server's log has the cause");
    }

    private static void dropUnwantedReply(Client client, long mark) {
        if (client.isMuted() || client.kind() == Client.Kind.PRIMARY) {
            client.reply.truncate(mark);
        }
        if (!client.postponed && !client.isStillWaiting()) {
            client.advanceReplyMode();
        }
    }

    private void notifySettled() {
        for (CommandObserver observer : observers.all) {
            observer.settled();
        }
    }

    private Call pooled(List<Call> pool, boolean nested) {
        while (pool.size() <= depth) {
            pool.add(new Call(journal, nobody, nested));
        }
        return pool.get(depth);
    }

    private static void markPropagated(List<Call> pool, int index) {
        if (index < pool.size()) {
            pool.get(index).propagated = true;
        }
    }
}

package dev.tazza.engine;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.resp.RequestBatch;
import dev.tazza.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One command as it runs: its arguments, its client and its reply. It is reused, so a handler keeps none of it. */
public final class Call {
    private static final int USUAL_ARGUMENTS = 16;
    private static final int CRLF_BYTES = 2;

    /** Whether the handler, or a command that it ran, has seen to propagation. */
    boolean propagated;

    /** The length of the client's output when the handler began. */
    long replyStart;

    private final Journal journal;
    private final Arguments cursor = new Arguments(this);
    private final boolean nested;
    private Slice[] args = {};
    private int count;
    private int longestArgumentBytes;
    private Client client;
    private @Nullable Command command;
    private boolean known;

    Call(Journal journal, Client client, boolean nested) {
        this.journal = journal;
        this.client = client;
        this.nested = nested;
    }

    public Client client() {
        return client;
    }

    public Command command() {
        return requireNonNull(known ? command : null);
    }

    /** False only for a call that was rejected because no command has its name. */
    public boolean isKnown() {
        return known;
    }

    /** Whether a transaction, a script or the AOF is running this, and not a client's own request. */
    public boolean isNested() {
        return nested;
    }

    /** Whether this call has {@code flag}, going by what it will run if it is a transaction or a script. */
    public boolean actsAs(Flag flag) {
        return (flagBits() & flag.bit()) != 0;
    }

    /** The {@link Flag#bit() bits} of every flag that it {@link #actsAs acts as} having. */
    public int flagBits() {
        Command known = command();
        return known.flagsOfCall == null ? known.flags : known.flagsOfCall.applyAsInt(this);
    }

    /** If not, a blocking command answers at once as if it had timed out. */
    public boolean mayBlock() {
        return !nested && client.kind() == Client.Kind.NORMAL;
    }

    public Database db() {
        return client.db();
    }

    public ReplyWriter reply() {
        return client.reply;
    }

    /** The time, which stands still through a command, a transaction or a script. */
    public long nowMillis() {
        return client.db().nowMillis();
    }

    /** The number of words, the command's name included. */
    public int count() {
        return count;
    }

    public Slice arg(int index) {
        return args[Objects.checkIndex(index, count)];
    }

    /** The first key, for a command that has one at a fixed place. */
    public Slice key() {
        return args[command().firstKey];
    }

    public long longArg(int index) {
        return Arguments.toLong(arg(index));
    }

    /** See {@link Arguments#toLong(Slice, String)}. */
    public long longArg(int index, String complaint) {
        return Arguments.toLong(arg(index), complaint);
    }

    /** See {@link Arguments#toLong(Slice, long, long, String)}. */
    public long longArg(int index, long min, long max, String complaint) {
        return Arguments.toLong(arg(index), min, max, complaint);
    }

    /** How many elements to take, which may be none. */
    public long countArg(int index) {
        return longArg(index, 0, Long.MAX_VALUE, "value is out of range, must be positive");
    }

    public double doubleArg(int index) {
        return Arguments.toDouble(arg(index));
    }

    /** The call's one cursor, set to {@code index}. */
    public Arguments argumentsFrom(int index) {
        return cursor.from(index);
    }

    /** The error for a subcommand whose arguments are wrong in a way that its arity does not catch. */
    public CommandError subcommandSyntaxError() {
        return CommandError.malformed(
                "unknown subcommand or wrong number of arguments for '" + arg(1).abbreviate(CommandTable.QUOTED_BYTES)
                        + "'. Try " + arg(0).toString().toUpperCase(Locale.ROOT) + " HELP.");
    }

    /** Throws {@link #subcommandSyntaxError} for more words than this, since an arity can only give the least. */
    public void requireAtMost(int words) {
        if (count > words) {
            throw subcommandSyntaxError();
        }
    }

    /** The words in memory of their own. */
    public List<Slice> copyOfArgs() {
        List<Slice> copies = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            copies.add(args[i].copy());
        }
        return copies;
    }

    /** The total length of the words. */
    public long argumentBytes() {
        long bytes = 0;
        for (int i = 0; i < count; i++) {
            bytes += args[i].length();
        }
        return bytes;
    }

    public int longestArgumentBytes() {
        return longestArgumentBytes;
    }

    /** The length of the words as an array of bulk strings, which is how clients send them. */
    public long requestBytes() {
        long bytes = headerBytes(count);
        for (int i = 0; i < count; i++) {
            bytes += headerBytes(args[i].length()) + args[i].length() + CRLF_BYTES;
        }
        return bytes;
    }

    /** The length of what the handler has written. */
    public long replyBytes() {
        return Math.max(0, client.reply.length() - replyStart);
    }

    /** Reports a change to a value of the client's database. */
    public void changed(Value value, Event event) {
        db().changed(value, event);
    }

    /** See {@link Database#changed(Value, Event, long)}. */
    public void changed(Value value, Event event, long elements) {
        db().changed(value, event, elements);
    }

    /**
     * Begins a command that the AOF and the replicas get in place of this call, which otherwise goes to them as it came
     * if it changed anything. A call may give any number.
     */
    public Effect propagateAs(String name) {
        propagated = true;
        return journal.begin(this, name);
    }

    /** Propagates this call as it came, whether or not it changed anything. */
    public void propagateTo(Journal.Target... targets) {
        propagated = true;
        journal.record(this, Journal.Target.bits(targets));
    }

    public void propagateNothing() {
        propagated = true;
    }

    /** The first {@link #count} of these are the words, until the call is loaded again. */
    Slice[] words() {
        return args;
    }

    /** Whether {@code bytes} lie in the memory of an argument, and so stay as they are until the call has ended. */
    boolean holds(Slice bytes) {
        for (int i = 0; i < count; i++) {
            if (args[i].array() == bytes.array()) {
                return true;
            }
        }
        return false;
    }

    void command(Command resolved) {
        // As in Slice, comparing is cheaper than the collector's barrier on a store.
        if (command != resolved) {
            command = resolved;
        }
        known = true;
    }

    public void load(Client caller, RequestBatch batch, int request) {
        begin(caller, batch.argumentCount(request));
        longestArgumentBytes = batch.arguments(request, args);
    }

    public void load(Client caller, List<Slice> words) {
        begin(caller, words.size());
        for (int i = 0; i < count; i++) {
            longestArgumentBytes =
                    Math.max(longestArgumentBytes, args[i].set(words.get(i)).length());
        }
    }

    /** Lets go of the last request, which may have been huge. */
    void release(Client nobody) {
        args = args.length > USUAL_ARGUMENTS ? Arrays.copyOf(args, USUAL_ARGUMENTS) : args;
        for (Slice arg : args) {
            arg.clear();
        }
        begin(nobody, 0);
    }

    /** A type byte, the digits of {@code length} and a line end. */
    private static int headerBytes(int length) {
        int bytes = 2 + CRLF_BYTES;
        for (int rest = length; rest >= 10; rest /= 10) {
            bytes++;
        }
        return bytes;
    }

    private void begin(Client caller, int words) {
        if (client != caller) {
            client = caller;
        }
        known = false;
        propagated = false;
        count = 0;
        longestArgumentBytes = 0;
        if (words > args.length) {
            Slice[] more = Arrays.copyOf(args, Math.max(words, USUAL_ARGUMENTS));
            for (int i = args.length; i < more.length; i++) {
                more[i] = new Slice();
            }
            args = more;
        }
        count = words;
    }
}

package dev.tazza.engine.transaction;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Flag;
import dev.tazza.engine.OnDemand;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One client's commands between MULTI and EXEC. */
public final class Transaction implements Client.Attachment {
    /** A transaction has these flags if any of its commands has. */
    private static final int FLAGS_OF_ANY = Flag.WRITE.bit()
            | Flag.READ_ONLY.bit()
            | Flag.DENY_OOM.bit()
            | Flag.MAY_REPLICATE.bit()
            | Flag.NO_ASYNC_LOADING.bit();

    /** It keeps these only if all of its commands have them. */
    private static final int FLAGS_OF_ALL = Flag.LOADING.bit() | Flag.STALE.bit();

    private static final int WORD_OVERHEAD_BYTES = 56;

    private enum State {
        NONE,
        QUEUING,
        REFUSED,
        RUNNING
    }

    private final Client client;
    private final OnDemand queuing;
    private List<List<Slice>> commands = List.of();
    private State state = State.NONE;
    private int gainedFlags;
    private int lostFlags;
    private long bytes;

    /** The database that the commands so far will leave selected. */
    private int databaseIndex;

    Transaction(Client client, OnDemand queuing) {
        this.client = client;
        this.queuing = queuing;
    }

    /** Null unless the client is in a transaction. */
    public static @Nullable Transaction of(Client client) {
        return client.is(ClientFlag.IN_TRANSACTION) ? client.attachment(Transaction.class) : null;
    }

    /** The number of the database in which the client's next command will run, which a queued SELECT changes. */
    public static int databaseFor(Client client) {
        Transaction transaction = of(client);
        return transaction == null || transaction.isRunning() ? client.db().index() : transaction.databaseIndex;
    }

    /** The words of each command so far. */
    public List<List<Slice>> queued() {
        return Collections.unmodifiableList(commands);
    }

    public int size() {
        return commands.size();
    }

    @Override
    public long memoryBytes() {
        return bytes;
    }

    @Override
    public void reset() {
        if (state != State.NONE) {
            state = State.NONE;
            commands = List.of();
            gainedFlags = 0;
            lostFlags = 0;
            bytes = 0;
            client.set(ClientFlag.IN_TRANSACTION, false);
            queuing.release();
        }
    }

    void begin() {
        state = State.QUEUING;
        commands = new ArrayList<>();
        databaseIndex = client.db().index();
        client.set(ClientFlag.IN_TRANSACTION, true);
        queuing.acquire();
    }

    /** The memory that it would hold with {@code call} added. */
    long bytesWith(Call call) {
        return bytes + call.argumentBytes() + (long) WORD_OVERHEAD_BYTES * (call.count() + 1);
    }

    void add(Call call) {
        int flags = call.flagBits();
        commands.add(call.copyOfArgs());
        bytes = bytesWith(call);
        gainedFlags |= flags & FLAGS_OF_ANY;
        lostFlags |= ~flags & FLAGS_OF_ALL;
        if (call.command().name().equals("select") && Longs.isLong(call.arg(1))) {
            long index = Longs.parse(call.arg(1));
            databaseIndex = index >= 0 && index < call.db().databaseCount() ? (int) index : databaseIndex;
        }
    }

    /** The flags of EXEC, as those of the queued commands alter them. */
    int adjust(int flags) {
        return (flags | gainedFlags) & ~lostFlags;
    }

    /** A command could not be queued, so none will run. */
    void refuse() {
        state = State.REFUSED;
    }

    boolean isRefused() {
        return state == State.REFUSED;
    }

    boolean isRunning() {
        return state == State.RUNNING;
    }

    List<List<Slice>> start() {
        state = State.RUNNING;
        return commands;
    }
}

package dev.tazza.engine;

import dev.tazza.acl.User;
import dev.tazza.bytes.Slice;
import dev.tazza.keyspace.Database;
import dev.tazza.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One connection's state, or that of a script or an AOF that runs commands as if it were one. */
public final class Client {
    public enum Kind {
        NORMAL,
        /** Our primary. Its commands pass no gate, see no expiry and get no replies. */
        PRIMARY,
        REPLICA,
        SCRIPT,
        /** An AOF being replayed: as a primary, and nothing is propagated. */
        LOADER
    }

    /** What a feature keeps about a client. */
    public interface Attachment {
        /** The client sent RESET. */
        default void reset() {}

        /** The client has gone. Never called in the middle of a command. */
        default void closed() {
            reset();
        }

        default long memoryBytes() {
            return 0;
        }
    }

    private static final int OVERHEAD_BYTES = 1024;
    private static final int MUTING_FLAGS =
            ClientFlag.REPLIES_OFF.bit() | ClientFlag.SKIP_NEXT_REPLY.bit() | ClientFlag.SKIP_REPLY.bit();

    public final ReplyWriter reply;
    public final RequestQueue requests = new RequestQueue();
    public final Traffic traffic = new Traffic();

    int flags;
    long commandsRun;

    @Nullable
    Command lastCommand;

    public long lastActiveMillis;
    public long lastServedNanos;
    public BlockedClients.@Nullable Ticket blockedState;
    public boolean postponed;
    /** Whether its latest postponement is one that the server will soon end by itself. */
    boolean heldBack;
    /** Whether a request of its own is running, so that messages for it must wait for the reply to end. */
    public boolean executing;

    public boolean inputEnded;
    public boolean readingPaused;
    /** Whether its requests are waiting for its output to drain. */
    public boolean stalled;

    public boolean awaitingTurn;
    public boolean awaitingFlush;
    public long overSoftLimitSinceMillis;
    /** What the ledger holds for it. */
    public long countedBytes;

    public int countedSpareBytes;

    @Nullable
    ReplyWriter heldMessages;

    @Nullable
    public Consumer<Slice> requestTap;

    private final Clients clients;
    private final long id;
    private final @Nullable Link link;
    private final long createdMillis;
    private final List<Attachment> attachments = new ArrayList<>(0);
    private Kind kind;
    private Database db;
    private @Nullable User user;
    private volatile boolean authenticated = true;
    private String name = "";
    private long aofPosition;
    private long replicationPosition;

    Client(Clients clients, long id, Kind kind, @Nullable Link link, ReplyWriter reply, Database db, long nowMillis) {
        this.clients = clients;
        this.id = id;
        this.kind = kind;
        this.link = link;
        this.reply = reply;
        this.db = db;
        createdMillis = nowMillis;
        lastActiveMillis = nowMillis;
    }

    public long id() {
        return id;
    }

    public Kind kind() {
        return kind;
    }

    public void kind(Kind newKind) {
        kind = newKind;
    }

    /** Whether its commands have already run elsewhere, and so must be applied as they are. */
    public boolean isReplaying() {
        return kind == Kind.PRIMARY || kind == Kind.LOADER;
    }

    public Database db() {
        return db;
    }

    public void select(Database selected) {
        db = selected;
    }

    /** Empty if it has none. */
    public String name() {
        return name;
    }

    public void name(String newName) {
        name = newName;
    }

    /** Null for a client that no rule restricts. */
    public @Nullable User user() {
        return user;
    }

    /** Any thread may ask. */
    public boolean isAuthenticated() {
        return authenticated;
    }

    public void actAs(@Nullable User newUser, boolean isAuthenticated) {
        user = newUser;
        authenticated = isAuthenticated;
    }

    public boolean is(ClientFlag flag) {
        return (flags & flag.bit()) != 0;
    }

    /** Whether it runs nothing more, and nothing more should be written to it. */
    public boolean isLeaving() {
        return (flags & (ClientFlag.CLOSING.bit() | ClientFlag.CLOSED.bit())) != 0;
    }

    public void set(ClientFlag flag, boolean on) {
        flags = on ? flags | flag.bit() : flags & ~flag.bit();
    }

    public boolean isResp3() {
        return reply.isResp3();
    }

    /** The replies so far. For an internal client, this is where its owner reads them. */
    public ReplyWriter reply() {
        return reply;
    }

    /** Where to write a message that the client did not just ask for. It never lands inside a reply. */
    public ReplyWriter outbox() {
        clients.flushSoon(this);
        if (!executing) {
            return reply;
        }
        if (heldMessages == null) {
            heldMessages = new ReplyWriter();
        }
        heldMessages.useResp3(reply.isResp3());
        return heldMessages;
    }

    /** Null for an internal client. */
    public @Nullable Link link() {
        return link;
    }

    public Link.Ends ends() {
        return link == null ? Link.Ends.NONE : link.ends();
    }

    /** Drops the connection and whatever was waiting to go out. Safe at any time: cleaning up comes later. */
    public void close() {
        clients.close(this);
    }

    public void closeAfterReply() {
        set(ClientFlag.CLOSING, true);
        clients.flushSoon(this);
    }

    /** What its command is waiting for, if it is blocked. */
    public @Nullable BlockedState blockedState() {
        return blockedState == null ? null : blockedState.reason();
    }

    /** Whether a gate has put its next command off. */
    public boolean isPostponed() {
        return postponed;
    }

    public @Nullable Command lastCommand() {
        return lastCommand;
    }

    /** Those that its scripts and transactions ran included. */
    public long commandsRun() {
        return commandsRun;
    }

    /** See {@link Link#ioThread}. */
    public int ioThread() {
        return link == null ? 0 : link.ioThread();
    }

    public long createdMillis() {
        return createdMillis;
    }

    public long lastActiveMillis() {
        return lastActiveMillis;
    }

    /** Bytes received and not yet executed. */
    public long inputBytes() {
        return requests.bytes() + undecodedBytes();
    }

    /** Bytes of output that the socket has not taken yet. */
    public long outputBytes() {
        return reply.length() + (link == null ? 0 : link.unsentBytes());
    }

    public long memoryBytes() {
        long bytes = OVERHEAD_BYTES + requests.memoryBytes() + undecodedBytes();
        // Less than this is on its way out, and nothing would report when it had gone.
        bytes += outputBytes() > Link.BACKED_UP_BYTES ? outputBytes() : 0;
        for (int i = 0; i < attachments.size(); i++) {
            bytes += attachments.get(i).memoryBytes();
        }
        return bytes;
    }

    /** The position in the stream of {@code target} after this client's last effect. */
    public long writtenUpTo(Journal.Target target) {
        return target == Journal.Target.AOF ? aofPosition : replicationPosition;
    }

    /** Hands {@code tap} the bytes of each request once it has run. */
    public void tapRequests(Consumer<Slice> tap) {
        requestTap = tap;
    }

    public <A extends Attachment> @Nullable A attachment(Class<A> type) {
        for (int i = 0; i < attachments.size(); i++) {
            if (attachments.get(i).getClass() == type) {
                return type.cast(attachments.get(i));
            }
        }
        return null;
    }

    public <A extends Attachment> A attach(Class<A> type, Function<Client, A> ifAbsent) {
        A attachment = attachment(type);
        if (attachment == null) {
            attachment = ifAbsent.apply(this);
            attachments.add(attachment);
        }
        return attachment;
    }

    public List<Attachment> attachments() {
        return List.copyOf(attachments);
    }

    /** Whether the command that has just run left it blocked. */
    public boolean isStillWaiting() {
        return blockedState != null && !blockedState.retrying;
    }

    public boolean waitsIndefinitely() {
        return blockedState != null || (postponed && !heldBack);
    }

    /** Whether CLIENT REPLY has it go without the reply to its current command. */
    boolean isMuted() {
        return (flags & MUTING_FLAGS) != 0;
    }

    /** Follows each command that has ended. */
    void advanceReplyMode() {
        set(ClientFlag.SKIP_REPLY, is(ClientFlag.SKIP_NEXT_REPLY));
        set(ClientFlag.SKIP_NEXT_REPLY, false);
    }

    private long undecodedBytes() {
        return link == null ? 0 : link.undecodedBytes();
    }

    void wroteUpTo(Journal.Target target, long position) {
        if (target == Journal.Target.AOF) {
            aofPosition = position;
        } else {
            replicationPosition = position;
        }
    }
}

package dev.tazza.replication.primary;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.engine.Client;
import dev.tazza.engine.Link;
import dev.tazza.replication.backlog.ReplicationBacklog;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.replication.backlog.ReplicationStats;
import dev.tazza.replication.backlog.Stopwatch;
import dev.tazza.resp.ReplyWriter;
import org.jspecify.annotations.Nullable;

/**
 * A server that follows this one. It has no buffer of its own, only a position in each of two shared ones: first the
 * payload of its full sync, if it needs one, and then the backlog.
 */
public final class Replica implements Client.Attachment {
    /** How far it has come. */
    enum Phase {
        AWAITING_SNAPSHOT,
        RECEIVING_SNAPSHOT,
        /** A replica finds the end mark only at the end of a read, so nothing may follow until it has acknowledged. */
        AWAITING_FIRST_ACK,
        STREAMING
    }

    /** The most that is copied out of a shared buffer for a socket that is not taking it. */
    private static final int WINDOW_BYTES = 1 << 20;

    private static final int PORTION_BYTES = 256 << 10;
    private static final long NOTHING = -1;

    final Client client;
    final ReplconfOptions replconf;

    /** It came with SYNC, and so neither learns offsets nor acknowledges them. */
    final boolean legacy;

    /** Since it last sent anything or, during its snapshot, last took anything. */
    public final Stopwatch silence = new Stopwatch();

    Phase phase = Phase.AWAITING_SNAPSHOT;

    /** The next byte of the stream to send. It means nothing until its snapshot has started. */
    long position;

    private final Link link;
    private final ReplicationHistory history;
    private final ReplicationStats stats;
    private final Slice piece = new Slice();
    private final StringBuilder lines = new StringBuilder();
    private @Nullable FullSync sync;
    private @Nullable ValkeyStreamCheck check;
    private long payloadPosition;
    private long acknowledged = NOTHING;
    private long durable = NOTHING;
    private @Nullable Stopwatch overSoftLimit;

    Replica(Client client, boolean legacy, ReplicationHistory history, ReplicationStats stats) {
        this.history = history;
        this.client = client;
        this.legacy = legacy;
        this.stats = stats;
        replconf = ReplconfOptions.of(client);
        link = requireNonNull(client.link());
        client.tapRequests(request -> silence.restart());
    }

    public String host() {
        if (!replconf.host.isEmpty()) {
            return replconf.host;
        }
        String remote = client.ends().remote();
        return remote.substring(0, Math.max(0, remote.lastIndexOf(':')))
                .replace("[", "")
                .replace("]", "");
    }

    public int port() {
        return replconf.port;
    }

    public long acknowledgedOffset() {
        return Math.max(0, acknowledged);
    }

    /** Whether it has been sent its whole snapshot. */
    public boolean isOnline() {
        return (phase == Phase.STREAMING || phase == Phase.AWAITING_FIRST_ACK) && !client.isLeaving();
    }

    /** Takes note that it has applied the stream up to {@code applied}, and synced its log up to {@code synced}. */
    public void acknowledge(long applied, long synced) {
        acknowledged = Math.max(acknowledged, applied);
        durable = Math.max(durable, synced);
        if (phase == Phase.AWAITING_FIRST_ACK) {
            phase = Phase.STREAMING;
        }
    }

    @Override
    public String toString() {
        return Words.quote(Slice.of(host() + ":" + port()));
    }

    boolean hasApplied(long offset) {
        return isOnline() && acknowledged >= offset;
    }

    boolean hasSynced(long offset) {
        return isOnline() && durable >= offset;
    }

    /** Whether nothing of its payload exists yet, so that blank lines can keep it from timing out. */
    boolean isKeptWaiting() {
        return phase == Phase.AWAITING_SNAPSHOT || (sync != null && sync.payload.end() == 0);
    }

    /** Queues a line that goes before the payload and the stream. */
    void say(String line) {
        lines.append(line);
    }

    void resumeAt(long offset) {
        phase = Phase.STREAMING;
        beginStreamAt(offset);
    }

    void join(FullSync started) {
        sync = started;
        phase = Phase.RECEIVING_SNAPSHOT;
        beginStreamAt(history.offset());
        silence.restart();
        if (!legacy) {
            say("+FULLRESYNC " + history.id() + " " + position + "\r\n");
        }
    }

    long payloadPosition() {
        return payloadPosition;
    }

    /** Looks through what has been written since the last call, for a command that it would skip. */
    @Nullable
    String findUnknownCommand() {
        return check == null ? null : check.findUnknown();
    }

    /** Sends what there is to send, as far as the socket takes it. */
    void feed() {
        if (!lines.isEmpty()) {
            client.reply().raw(Slice.of(lines.toString()));
            lines.setLength(0);
            flush();
        }
        if (sync != null) {
            feedPayload(sync);
        }
        if (phase == Phase.STREAMING) {
            position = send(history.backlog(), position);
        }
    }

    /** What the shared buffers hold for its sake, or would if it were the only replica. */
    @Override
    public long memoryBytes() {
        if (phase == Phase.AWAITING_SNAPSHOT) {
            return 0;
        }
        long ofStream = history.offset() - position;
        return sync != null ? ofStream + sync.excessBytes(payloadPosition) : ofStream;
    }

    /** Whether it has been {@code over} the soft limit at every check for more than {@code seconds}. */
    boolean outstays(boolean over, long seconds) {
        if (!over || overSoftLimit == null) {
            overSoftLimit = over ? new Stopwatch() : null;
            return false;
        }
        return overSoftLimit.seconds() > seconds;
    }

    public String describe() {
        String state = isOnline() ? "online" : sync != null && sync.isComplete() ? "send_bulk" : "wait_bgsave";
        return "ip=" + host() + ",port=" + port() + ",state=" + state + ",offset=" + acknowledgedOffset() + ",lag="
                + (isOnline() ? silence.seconds() : 0);
    }

    private void beginStreamAt(long offset) {
        position = offset;
        ValkeyRelease valkey = replconf.valkey();
        check = valkey == null || replconf.snapshotOnly
                ? null
                : new ValkeyStreamCheck(valkey, history.backlog(), offset);
    }

    private void feedPayload(FullSync from) {
        long reached = send(from.payload, payloadPosition);
        if (reached > payloadPosition || reached == from.payload.end()) {
            silence.restart();
        }
        payloadPosition = reached;
        if (from.isComplete() && reached == from.payload.end()) {
            sync = null;
            phase = from.endsWithMark() || replconf.snapshotOnly ? Phase.AWAITING_FIRST_ACK : Phase.STREAMING;
            if (replconf.snapshotOnly) {
                client.closeAfterReply();
            }
        }
    }

    /** Returns the position reached. A link that is left backed up wakes the executor when it has drained. */
    private long send(ReplicationBacklog source, long from) {
        ReplyWriter out = client.reply();
        long at = from;
        while (at < source.end() && link.unsentBytes() < WINDOW_BYTES && !out.overflowed()) {
            for (long stop = Math.min(source.end(), at + PORTION_BYTES); at < stop; at += piece.length()) {
                out.raw(source.read(at, piece));
            }
            flush();
        }
        return at;
    }

    private void flush() {
        if (client.reply().overflowed()) {
            client.close();
        } else {
            stats.sent(client.reply().length());
            link.send(client.reply());
        }
    }
}

package dev.tazza.replication.backlog;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Journal;
import dev.tazza.engine.ServerMode;
import dev.tazza.persistence.rdb.RdbLoader;
import dev.tazza.resp.ReplyWriter;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the stream that replicas read. On a primary it is the journal, with pings and requests for acknowledgement
 * between the units. On a replica it is exactly what the primary sent, so that offsets agree along a whole chain.
 */
public final class ReplicationStream implements Journal.Sink {
    /** Opens a diskless sync, before the random mark that also ends it. */
    public static final String EOF_MARK_PREFIX = "$EOF:";

    private static final Logger LOG = LoggerFactory.getLogger(ReplicationStream.class);

    private final ReplicationHistory history;
    private final Journal journal;
    private final ServerMode mode;
    private Runnable onGap = () -> {};

    public ReplicationStream(ReplicationHistory history, Journal journal, ServerMode mode) {
        this.history = history;
        this.journal = journal;
        this.mode = mode;
    }

    @Override
    public void append(Slice bytes) {
        try {
            history.append(bytes);
        } catch (OutOfMemoryError e) {
            // A replica has run the command and counted it, so it is still in step with its own primary.
            startAfresh(!mode.isReplica());
        }
    }

    /** Part of the stream is missing, so no replica can go on from what it has. */
    @Override
    public void lose() {
        startAfresh(true);
    }

    @Override
    public long endUnit() {
        return history.offset();
    }

    /** Adds a command that only replicas see. Does nothing unless this server is the source of a stream. */
    public void inject(List<String> words) {
        if (isSource()) {
            append(encode(words));
        }
    }

    /** Adds to a snapshot that starts now the point in the stream at which it stands. */
    public void stamp(Map<String, String> aux) {
        // Whoever goes on from this point has not seen the last SELECT.
        journal.reselect(Journal.Target.REPLICAS);
        history.record(aux);
    }

    /** Tells replicas of keys that were in the dump file but had expired when it was loaded. */
    public void announce(List<RdbLoader.DroppedKey> dropped) {
        for (RdbLoader.DroppedKey key : dropped) {
            journal.begin(key.db(), "DEL").add(key.name()).end();
            journal.commit();
        }
    }

    public static Slice encode(List<String> words) {
        ReplyWriter writer = new ReplyWriter();
        writer.bulks(words);
        Slice encoded = writer.contents(new Slice()).copy();
        writer.clear();
        return encoded;
    }

    public void onGap(Runnable listener) {
        onGap = listener;
    }

    public void askForAcknowledgements() {
        inject(List.of("REPLCONF", "GETACK", "*"));
    }

    /** Begins to record writes, unless they are being recorded. */
    public void open() {
        if (!history.hasBacklog()) {
            history.renew();
            history.startBacklog();
            followRole();
        }
    }

    public void close() {
        history.forgetBacklog();
        history.renew();
        followRole();
    }

    public void followRole() {
        if (isSource()) {
            journal.connect(Journal.Target.REPLICAS, this);
        } else {
            journal.disconnect(Journal.Target.REPLICAS);
        }
    }

    private void startAfresh(boolean renamed) {
        history.forgetBacklog();
        try {
            if (renamed) {
                history.renew();
            }
            history.startBacklog();
        } catch (OutOfMemoryError e) {
            // With no backlog no one can continue, and the next full sync begins one under a new name.
        }
        onGap.run();
        LOG.warn("The replication stream ran out of memory. Every replica will need a full sync.");
    }

    private boolean isSource() {
        return history.hasBacklog() && !mode.isReplica();
    }
}

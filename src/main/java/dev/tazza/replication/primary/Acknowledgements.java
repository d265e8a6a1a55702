package dev.tazza.replication.primary;

import dev.tazza.engine.BlockedClients;
import dev.tazza.engine.BlockedState;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.Journal;
import dev.tazza.engine.ServerMode;
import dev.tazza.persistence.aof.AppendOnlyFile;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.replication.backlog.ReplicationStream;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The clients that wait until their writes have reached replicas or AOFs. */
public final class Acknowledgements {
    /** One WAIT or WAITAOF. */
    private final class Wait implements BlockedState {
        final Client client;
        final long offset;
        final long aofPosition;
        final long wantedReplicas;
        final boolean ofAofs;
        final boolean wantsOwnAof;

        Wait(Client client, long wantedReplicas, boolean ofAofs, boolean wantsOwnAof) {
            this.client = client;
            this.wantedReplicas = wantedReplicas;
            this.ofAofs = ofAofs;
            this.wantsOwnAof = wantsOwnAof;
            // The client's last write may date from another history, with larger offsets.
            offset = Math.min(client.writtenUpTo(Journal.Target.REPLICAS), history.offset());
            aofPosition = client.writtenUpTo(Journal.Target.AOF);
        }

        @Override
        public void timeOut(ReplyWriter reply) {
            if (ofAofs) {
                reply.array(2);
                reply.integer(aof.hasSynced(aofPosition));
            }
            reply.integer(confirmed());
        }

        @Override
        public void ended() {
            waits.remove(this);
        }

        boolean isMet() {
            return confirmed() >= wantedReplicas && (!wantsOwnAof || aof.hasSynced(aofPosition));
        }

        int confirmed() {
            return replicas.count(replica -> ofAofs ? replica.hasSynced(offset) : replica.hasApplied(offset));
        }
    }

    private final ReplicationHistory history;
    private final ReplicationStream stream;
    private final Replicas replicas;
    private final AppendOnlyFile aof;
    private final BlockedClients blockedClients;
    private final ServerMode mode;
    private final Set<Wait> waits = new LinkedHashSet<>();
    private boolean mustAsk;
    private boolean mustReview;

    public Acknowledgements(
            ReplicationHistory history,
            ReplicationStream stream,
            Replicas replicas,
            AppendOnlyFile aof,
            BlockedClients blockedClients,
            ServerMode mode) {
        this.history = history;
        this.stream = stream;
        this.replicas = replicas;
        this.aof = aof;
        this.blockedClients = blockedClients;
        this.mode = mode;
    }

    /** Answers how many replicas have applied the client's writes, once {@code wanted} have or the time is up. */
    public void awaitReplicas(Call call, long wanted, long deadlineMillis) {
        await(call, new Wait(call.client(), wanted, false, false), deadlineMillis);
    }

    /** As {@link #awaitReplicas}, for writes synced to the AOFs of replicas and perhaps of this server. */
    public void awaitLogs(Call call, boolean ownAof, long wanted, long deadlineMillis) {
        if (ownAof && !aof.isEnabled()) {
            throw noAof();
        }
        await(call, new Wait(call.client(), wanted, true, ownAof), deadlineMillis);
    }

    /** Something has happened that may end a wait. */
    public void review() {
        mustReview = true;
    }

    /** One request for acknowledgements serves all the clients that began to wait in a cycle. */
    public void beforeReplies() {
        if (mustAsk && !mode.areWritesPaused()) {
            mustAsk = false;
            stream.askForAcknowledgements();
        }
        if (mustReview && !waits.isEmpty()) {
            List.copyOf(waits).forEach(this::endIfDecided);
        }
        mustReview = false;
    }

    private void await(Call call, Wait wait, long deadlineMillis) {
        if (wait.isMet() || !call.mayBlock()) {
            wait.timeOut(call.reply());
        } else {
            waits.add(wait);
            blockedClients.suspend(call, deadlineMillis, wait);
            mustAsk |= wait.wantedReplicas > 0;
        }
    }

    private void endIfDecided(Wait wait) {
        if (wait.wantsOwnAof && !aof.isEnabled()) {
            blockedClients.fail(wait.client, noAof());
        } else if (wait.isMet()) {
            blockedClients.finish(wait.client, wait::timeOut);
        }
    }

    private static CommandError noAof() {
        return CommandError.of("WAITAOF cannot be used when numlocal is set but appendonly is disabled.");
    }
}

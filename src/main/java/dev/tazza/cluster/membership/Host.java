package dev.tazza.cluster.membership;

import dev.tazza.cluster.wire.Message;
import java.io.IOException;

/** The server that holds a member's data. It may be in the middle of a long command when it is called. */
public interface Host {
    long NEVER_IN_TOUCH = Long.MAX_VALUE;

    /** How much of its shard's replication stream it has. */
    long replicationOffset();

    /** For how long a replica has had nothing from its primary, or {@link #NEVER_IN_TOUCH}. */
    long millisOutOfTouch();

    /** Whether a replica knows that its data is not its primary's. */
    boolean hasDiverged();

    /** Asks it to hold writes back, or to go on with them. */
    void pauseWrites(boolean pause);

    /** Whether a pause has taken hold, so that the offset stands still. */
    boolean areWritesPaused();

    void deliver(Message.Publication publication, boolean toShard);

    /** Another shard has taken a slot of this primary's, so any keys that are left in it are to go. */
    void lostSlot(int slot);

    /** The topology has changed, or whether the cluster is up. */
    void reconfigured();

    /** Replaces the nodes file, and returns once the new one would survive a loss of power. */
    void save(String nodesFile) throws IOException;
}

package dev.tazza.cluster.wire;

import dev.tazza.bytes.Slice;
import dev.tazza.cluster.topology.Address;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One packet of the bus. Each begins with its sender's account of itself. */
public record Message(Type type, Sender sender, Body body) {
    /** In the order of their numbers on the wire. */
    public enum Type {
        PING("ping"),
        PONG("pong"),
        MEET("meet"),
        FAIL("fail"),
        PUBLISH("publish"),
        VOTE_REQUEST("auth-req"),
        VOTE("auth-ack"),
        UPDATE("update"),
        MANUAL_FAILOVER("mfstart"),
        MODULE("module"),
        PUBLISH_TO_SHARD("publishshard");

        private final String word;

        Type(String word) {
            this.word = word;
        }

        /** As CLUSTER INFO names it. */
        public String word() {
            return word;
        }

        @SuppressWarnings("EnumOrdinal")
        public int number() {
            return ordinal();
        }
    }

    /**
     * A replica gives the slots and the config epoch of its primary.
     *
     * @param address has an IP only if the sender announces one
     * @param primaryId null for a primary
     * @param flags {@link NodeFlags}
     * @param marks any of the constants here
     */
    public record Sender(
            String id,
            Address address,
            @Nullable String primaryId,
            long currentEpoch,
            long configEpoch,
            long offset,
            BitSet slots,
            int flags,
            boolean clusterDown,
            int marks) {
        /** The sender has stopped writes for a manual failover, so its offset is final. */
        public static final int PAUSED = 1;
        /** The vote is asked for although the primary has not failed. */
        public static final int FORCED = 2;

        public static final int TAKES_EXTENSIONS = 4;

        public boolean has(int mark) {
            return (marks & mark) != 0;
        }
    }

    public sealed interface Body {}

    /** The type says it all. */
    public record Empty() implements Body {}

    /** Of PING, PONG and MEET. */
    public record Heartbeat(List<Gossip> gossip, Extensions extensions) implements Body {}

    public record Failure(String nodeId) implements Body {}

    public record Publication(Slice channel, Slice payload) implements Body {}

    /** Tells a node whose view is out of date who owns some slots. */
    public record Update(String nodeId, long configEpoch, BitSet slots) implements Body {}

    /** The sender's view of a third node. Times are Unix seconds. */
    public record Gossip(String id, Address address, int flags, long pingedAt, long pongAt) {}

    /**
     * What later versions of the bus added to a heartbeat. An empty text is not sent.
     *
     * @param secret what Redis's nodes authenticate to each other with, which has the form of an ID
     * @param forgotten the nodes that are not to be taken back, and for how many seconds
     */
    public record Extensions(
            String hostname, String humanName, String shardId, String secret, Map<String, Long> forgotten) {
        public static final Extensions NONE = new Extensions("", "", "", "", Map.of());
    }
}

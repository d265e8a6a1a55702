package dev.tazza.cluster.topology;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One node, as this one sees it. What is kept in the nodes file changes only through the {@link Topology}. */
public final class Node {
    public enum Health {
        OK,
        /** It has not answered this node in time: PFAIL. */
        SUSPECTED,
        /** A majority of the primaries has suspected it: FAIL. */
        FAILED
    }

    public static final int ID_LENGTH = 40;

    private static final Pattern ID = Pattern.compile("[0-9a-z]{" + ID_LENGTH + "}");

    public final Contact contact = new Contact();

    final BitSet slots = new BitSet();
    final List<Node> replicas = new ArrayList<>();
    Address address;
    String hostname = "";
    String humanName = "";
    String shardId;
    boolean replica;

    @Nullable
    Node primary;

    long configEpoch;
    Health health = Health.OK;
    boolean noFailover;

    private final String id;
    private final boolean handshake;

    /** Its shard is its own until more is known. */
    Node(String id, Address address, boolean handshake) {
        this.id = id;
        this.address = address;
        this.handshake = handshake;
        shardId = id;
    }

    public static boolean isId(String text) {
        return ID.matcher(text).matches();
    }

    public static String randomId(RandomGenerator random) {
        byte[] bytes = new byte[ID_LENGTH / 2];
        random.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    public String id() {
        return id;
    }

    /** Whether this is only an address that has yet to answer. Its ID is then a stand-in. */
    public boolean isHandshake() {
        return handshake;
    }

    public Address address() {
        return address;
    }

    /** Empty if it announces none, as is the next. */
    public String hostname() {
        return hostname;
    }

    public String humanName() {
        return humanName;
    }

    public String shardId() {
        return shardId;
    }

    public boolean isReplica() {
        return replica;
    }

    public boolean isPrimary() {
        return !replica && !handshake;
    }

    /** Null for a primary, and for a replica of a node that is not known. */
    public @Nullable Node primary() {
        return primary;
    }

    /** The node whose slots and epoch this one speaks for: its primary, or else itself. */
    public Node shardPrimary() {
        return primary == null ? this : primary;
    }

    public List<Node> replicas() {
        return Collections.unmodifiableList(replicas);
    }

    /** The version of its claim to its slots. Of two claims, the one with the higher epoch wins. */
    public long configEpoch() {
        return configEpoch;
    }

    /** A copy. */
    public BitSet slots() {
        return (BitSet) slots.clone();
    }

    /** Only the primaries that have slots vote, and count towards a majority. */
    public boolean hasSlots() {
        return !slots.isEmpty();
    }

    public boolean hasExactly(BitSet others) {
        return slots.equals(others);
    }

    /** The first and last slot of each run, in turn. */
    public List<Integer> slotRanges() {
        List<Integer> bounds = new ArrayList<>();
        for (int first = slots.nextSetBit(0); first >= 0; ) {
            int end = slots.nextClearBit(first);
            bounds.add(first);
            bounds.add(end - 1);
            first = slots.nextSetBit(end);
        }
        return bounds;
    }

    public Health health() {
        return health;
    }

    public boolean isHealthy() {
        return health == Health.OK;
    }

    public boolean hasFailed() {
        return health == Health.FAILED;
    }

    /** Whether it has said that it will not take over by itself. */
    public boolean refusesFailover() {
        return noFailover;
    }

    /** As the log names it. */
    @Override
    public String toString() {
        return id + " (" + humanName + ")";
    }
}

package dev.tazza.cluster.topology;

import java.util.LinkedHashMap;
import java.util.Map;

/** This node's dealings with another, none of which outlasts the process. Times are Unix milliseconds, or {@link #NEVER}. */
public final class Contact {
    public static final long NEVER = 0;

    /** When each primary last said that the node does not answer. */
    public final Map<Node, Long> failureReports = new LinkedHashMap<>();

    public long knownSince;
    public long dialledAt;
    /** When the oldest ping that is still unanswered was due. */
    public long pingedAt;
    /** Its last answer, to this node or to one that has told of it. */
    public long pongAt;
    /** Its last message of any kind. */
    public long heardAt;

    public long failedAt;
    /** When this node last voted for one of its replicas. */
    public long votedAt;
    /** Since when it has had slots and no working replica. */
    public long orphanedAt;

    public long replicationOffset;
    /** Whether it has answered on the present link. */
    public boolean connected;
    /** Whether it is to be sent MEET in place of PING, as it is until it shows that it knows this node. */
    public boolean meeting;
    /** Redis before 7.0 takes a ping with extensions for a malformed one. */
    public boolean takesExtensions;
    /** Valkey would take the extension that holds Redis's secret for an address. */
    public boolean takesSecret;
    /** Only a primary that was meant to have replicas is given a spare one. */
    public boolean hadReplicas;
}

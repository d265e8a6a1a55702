package dev.tazza.cluster;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import dev.tazza.cluster.membership.Member;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.config.ClusterSettings;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Command;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Gate;
import dev.tazza.resp.CommandError;
import dev.tazza.script.ScriptClient;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The gate of cluster mode: lets through the calls whose keys this node serves, and tells the rest where to go. */
public final class Router implements Gate, ScriptClient.Routing {
    /** Why a call is not served here, in the words for a client and for a script. */
    private enum Refusal {
        CROSS_SLOT(
                "CROSSSLOT Keys in request don't hash to the same slot",
                "Command '%s' in script attempted to access keys that don't hash to the same slot"),
        UNASSIGNED("CLUSTERDOWN Hash slot not served", "Script attempted to access a slot not served"),
        DOWN("CLUSTERDOWN The cluster is down", "Script attempted to execute a command while the cluster is down"),
        DOWN_FOR_WRITES(
                "CLUSTERDOWN The cluster is down and only accepts read commands",
                "Script attempted to execute a write command while the cluster is down and readonly"),
        HALF_MOVED(
                "TRYAGAIN Multiple keys request during rehashing of slot",
                "Unable to execute command '%s' in script because undeclared keys were accessed during rehashing of the slot"),
        ASK("ASK", NOT_LOCAL),
        MOVED("MOVED", NOT_LOCAL);

        final String forClient;
        final String forScript;

        Refusal(String forClient, String forScript) {
            this.forClient = forClient;
            this.forScript = forScript;
        }
    }

    /**
     * ASKING holds for one command or one transaction. A command passes the gate again after a pause or a block, so it is
     * the count of commands that have run that tells when that one is over.
     */
    private static final class Asking implements Client.Attachment {
        long forCommand;
    }

    private static final String NOT_LOCAL = "Script attempted to access a non local key in a cluster node";

    private final Member member;
    private final Topology topology;
    private final ClusterSettings settings;
    private final Endpoints endpoints;
    private final CallKeys keys;
    /** This node's slots that are not on the move, as of {@link #settledRevision}. */
    private BitSet settled = new BitSet();

    private long settledRevision = -1;

    Router(Member member, ClusterSettings settings, Endpoints endpoints, CallKeys keys) {
        this.member = member;
        this.settings = settings;
        this.endpoints = endpoints;
        this.keys = keys;
        topology = member.topology();
    }

    /** Carries out the client's ASKING, which is now running. */
    public static void ask(Client client) {
        client.set(ClientFlag.ASKING, true);
        client.attach(Asking.class, owner -> new Asking()).forCommand = client.commandsRun() + 1;
    }

    /** A command that is turned away uses up an ASKING too. */
    public static CommandError rejected(Call call, CommandError error) {
        if (!call.client().is(ClientFlag.IN_TRANSACTION)) {
            call.client().set(ClientFlag.ASKING, false);
        }
        return error;
    }

    @Override
    public boolean admit(Call call) {
        Client client = call.client();
        if (client.is(ClientFlag.ASKING) && !client.is(ClientFlag.IN_TRANSACTION)) {
            client.set(
                    ClientFlag.ASKING,
                    requireNonNull(client.attachment(Asking.class)).forCommand == client.commandsRun());
        }
        int slot = keys.slotOf(call);
        Refusal refusal = isPlainlyServed(slot) ? null : judge(call, slot, client);
        if (refusal != null) {
            throw explain(refusal, slot, client);
        }
        return true;
    }

    /** Negative for a call without keys, and for one whose keys share no slot. */
    @Override
    public int slotOf(Call call) {
        return Math.max(HashSlot.NONE, keys.slotOf(call));
    }

    @Override
    public int admitFromScript(Call call, Client caller) {
        int slot = keys.slotOf(call);
        Refusal refusal = isPlainlyServed(slot) ? null : judge(call, slot, caller);
        if (refusal != null) {
            throw CommandError.of(refusal.forScript.replace("%s", call.command().name()));
        }
        return slot;
    }

    /** The error that ends a client's wait for a key, or null if it may go on waiting here. */
    @Nullable
    CommandError reviewWait(Client client, Slice key) {
        int slot = HashSlot.of(key);
        Node owner = topology.owner(slot);
        Command command = client.lastCommand();
        boolean reading = client.is(ClientFlag.READS_REPLICA) && command != null && !command.has(Flag.WRITE);
        if (!member.isClusterUp()) {
            return explain(Refusal.DOWN, slot, client);
        } else if (owner == topology.myself() || topology.importing().containsKey(slot)) {
            return null;
        } else if (owner == null) {
            return explain(Refusal.UNASSIGNED, slot, client);
        }
        return reading && owner == topology.myself().primary() ? null : explain(Refusal.MOVED, slot, client);
    }

    private boolean isPlainlyServed(int slot) {
        if (slot < 0) {
            return slot == HashSlot.NONE;
        }
        if (settledRevision != topology.revision()) {
            settledRevision = topology.revision();
            settled = topology.myself().slots();
            topology.migrating().keySet().forEach(settled::clear);
            topology.importing().keySet().forEach(settled::clear);
        }
        return settled.get(slot) && member.isClusterUp();
    }

    private @Nullable Refusal judge(Call call, int slot, Client caller) {
        if (caller.isReplaying()) {
            return null;
        }
        List<Slice> named = keys.of(call);
        boolean channels = keys.includeChannels();
        Node owner = topology.owner(slot == CallKeys.SEVERAL ? HashSlot.of(named.get(0)) : slot);
        if (owner == null || slot == CallKeys.SEVERAL) {
            return owner == null ? Refusal.UNASSIGNED : Refusal.CROSS_SLOT;
        }
        boolean write = call.actsAs(Flag.WRITE);
        if (!member.isClusterUp()) {
            if (!(channels ? settings.clusterAllowPubsubshardWhenDown : settings.clusterAllowReadsWhenDown).get()) {
                return Refusal.DOWN;
            } else if (write) {
                return Refusal.DOWN_FOR_WRITES;
            }
        }
        Node myself = topology.myself();
        boolean leaving = owner == myself && topology.migrating().containsKey(slot);
        boolean arriving = !leaving && topology.importing().containsKey(slot);
        if ((leaving || arriving) && call.command().name().equals("migrate")) {
            return null;
        } else if (leaving) {
            long missing = channels ? 0 : countMissing(call, named);
            return missing == 0 ? null : missing < named.size() ? Refusal.HALF_MOVED : Refusal.ASK;
        } else if (arriving && (caller.is(ClientFlag.ASKING) || call.actsAs(Flag.ASKING))) {
            boolean several = named.stream().anyMatch(key -> !key.equals(named.get(0)));
            return several && !channels && countMissing(call, named) > 0 ? Refusal.HALF_MOVED : null;
        }
        boolean replicaServes =
                owner == myself.primary() && !write && (channels || caller.is(ClientFlag.READS_REPLICA));
        return owner == myself || replicaServes ? null : Refusal.MOVED;
    }

    private static long countMissing(Call call, List<Slice> named) {
        return named.stream().filter(key -> call.db().typeOf(key) == null).count();
    }

    private CommandError explain(Refusal refusal, int slot, Client client) {
        if (refusal != Refusal.MOVED && refusal != Refusal.ASK) {
            return CommandError.routing(refusal.forClient);
        }
        Node there =
                requireNonNull(refusal == Refusal.ASK ? topology.migrating().get(slot) : topology.owner(slot));
        return CommandError.routing(refusal.forClient + " " + slot + " " + endpoints.host(there, client) + ":"
                + endpoints.port(there, client));
    }
}

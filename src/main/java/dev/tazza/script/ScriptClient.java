package dev.tazza.script;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Gate;
import dev.tazza.engine.Gates;
import dev.tazza.engine.Group;
import dev.tazza.engine.Journal;
import dev.tazza.engine.access.Permissions;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.script.lua.LuaError;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a script's commands, as its caller's user and by the rules for scripts. */
public final class ScriptClient {
    /** A cluster's say in what a script may touch. Slots are {@link HashSlot#NONE} for a call without keys. */
    public interface Routing {
        int slotOf(Call call);

        /** Returns the slot of a script's command, or throws if this node does not serve it to the script's caller. */
        int admitFromScript(Call call, Client caller);
    }

    private static final String NO_PERMISSION = "NOPERM ";

    private final CommandRunner runner;
    private final CommandTable table;
    private final Gates gates;
    private final Journal journal;
    private final Client client;

    private final Gate gate = this::admit;
    private ScriptWatchdog.@Nullable Run run;
    private @Nullable Routing routing;
    /** The slot that the script is held to, once it has declared or touched a key. */
    private int slot;

    private boolean readOnly;
    private boolean reachedGate;
    private boolean targetsChanged;
    private boolean anyCommandAllowed;

    public ScriptClient(CommandRunner runner, CommandTable table, Gates gates, Journal journal, Clients clients) {
        this.runner = runner;
        this.table = table;
        this.gates = gates;
        this.journal = journal;

        client = clients.internal(Client.Kind.SCRIPT);
    }

    /** For tests: lets scripts run the commands that are flagged {@code noscript}, other than those of scripting. */
    public void allowAnyCommand(boolean allow) {
        anyCommandAllowed = allow;
    }

    public void routeBy(Routing cluster) {
        routing = cluster;
    }

    void begin(ScriptWatchdog.Run started) {
        Client caller = started.call.client();
        run = started;
        slot = routing == null ? HashSlot.NONE : routing.slotOf(started.call);
        readOnly = started.call.command().has(Flag.READ_ONLY) || started.script.declares(ScriptFlag.NO_WRITES);
        // A script from the primary must see keys as the primary did, and one from the log must not be logged again.
        client.kind(caller.isReplaying() ? caller.kind() : Client.Kind.SCRIPT);
        client.select(caller.db());
        client.actAs(caller.user(), true);
        client.reply().useResp3(false);
    }

    void end() {
        run = null;
        client.reply().clear();
        if (targetsChanged) {
            journal.allow(Journal.Target.values());
            targetsChanged = false;
        }
    }

    /** Holds the last command's reply, and the protocol version that the script has chosen. */
    ReplyWriter reply() {
        return client.reply();
    }

    void propagateTo(Journal.Target... targets) {
        if (!client.isReplaying()) {
            journal.allow(targets);
            targetsChanged = true;
        }
    }

    /** Returns null, or the text of the command's error, which the statistics have counted. */
    @Nullable
    String run(List<Slice> words) {
        client.reply().clear();
        reachedGate = false;
        CommandError error = runner.run(client, words, gate);
        if (error == null) {
            return null;
        }
        if (reachedGate) {
            return error.reply();
        }
        return table.find(words) == null
                ? "ERR Unknown Redis command called from script"
                : "ERR Wrong number of args calling Redis command from script";
    }

    boolean isPermitted(List<Slice> words) {
        if (table.find(words) == null) {
            throw LuaError.reply("Invalid command passed to redis.acl_check_cmd()");
        }
        try {
            return Permissions.permit(runner.describe(client, words));
        } catch (CommandError wrongArity) {
            throw LuaError.reply("Wrong number of args for redis.acl_check_cmd()");
        }
    }

    private boolean admit(Call call) {
        reachedGate = true;
        ScriptWatchdog.Run current = requireNonNull(run);
        Command command = call.command();
        if (command.has(Flag.NO_SCRIPT) && (!anyCommandAllowed || command.group() == Group.SCRIPTING)) {
            throw CommandError.of("This Redis command is not allowed from script");
        }
        if (!client.isReplaying()) {
            checkFreshness(call);
            checkPermission(call);
        }
        if (readOnly && (command.has(Flag.WRITE) || command.has(Flag.MAY_REPLICATE))) {
            throw CommandError.of("Write commands are not allowed from read-only scripts.");
        }
        // Once a script has written it is not refused for the state of the server, as it could not be undone.
        if (!current.wrote && !client.isReplaying()) {
            checkServerState(call, current.script);
        }
        if (routing != null && !client.isReplaying()) {
            checkSlot(routing.admitFromScript(call, current.call.client()), current.script);
        }
        current.wrote |= command.has(Flag.WRITE);
        return true;
    }

    /** A script that declares no flags may cross slots, as it could before there were any. */
    private void checkSlot(int touched, Script script) {
        if (touched != HashSlot.NONE && script.flags() != null && !script.declares(ScriptFlag.ALLOW_CROSS_SLOT_KEYS)) {
            CommandError.refuseIf(
                    slot != HashSlot.NONE && slot != touched,
                    "Script attempted to access keys that do not hash to the same slot");
            slot = touched;
        }
    }

    private void checkFreshness(Call call) {
        try {
            gates.admit(call, Gates.Stage.STALE);
        } catch (CommandError stale) {
            throw CommandError.of("Can not execute the command on a stale replica");
        }
    }

    private void checkPermission(Call call) {
        try {
            gates.admit(call, Gates.Stage.ACL);
        } catch (CommandError denial) {
            throw CommandError.of("ACL failure in script: " + denial.reply().substring(NO_PERMISSION.length()));
        }
    }

    private void checkServerState(Call call, Script script) {
        if (call.command().has(Flag.WRITE)) {
            gates.admit(call, Gates.Stage.READ_ONLY_REPLICA);
            gates.admit(call, Gates.Stage.DISK);
            gates.admit(call, Gates.Stage.MIN_REPLICAS);
        }
        if (call.command().has(Flag.DENY_OOM) && !script.declares(ScriptFlag.ALLOW_OOM)) {
            gates.admit(call, Gates.Stage.MEMORY);
        }
    }
}

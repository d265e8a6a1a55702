package dev.tazza.command.replication;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.BLOCKING;

import dev.tazza.acl.AclCategory;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.ServerMode;
import dev.tazza.replication.primary.Acknowledgements;
import dev.tazza.resp.CommandError;

/** Lets a client wait until its writes are safe elsewhere. */
public final class WaitCommands implements CommandFamily {
    private static final String[] TIPS = {"request_policy:all_shards", "response_policy:agg_min"};

    private final Acknowledgements acknowledgements;
    private final ServerMode mode;

    public WaitCommands(Acknowledgements acknowledgements, ServerMode mode) {
        this.acknowledgements = acknowledgements;
        this.mode = mode;
    }

    @Override
    public Group group() {
        return Group.GENERIC;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("wait", this::awaitReplicas)
                .arity(3)
                .flags(BLOCKING)
                .categories(AclCategory.CONNECTION)
                .tips(TIPS)
                .syntax("numreplicas:integer timeout:integer")
                .since("3.0.0")
                .summary("Waits until so many replicas have applied this connection's writes."));
        table.add(command("waitaof", this::awaitLogs)
                .arity(4)
                .flags(BLOCKING)
                .categories(AclCategory.CONNECTION)
                .tips(TIPS)
                .syntax("numlocal:integer numreplicas:integer timeout:integer")
                .since("7.2.0")
                .summary("Waits until this connection's writes are synced to the log, here or on so many replicas."));
    }

    private void awaitReplicas(Call call) {
        if (mode.isReplica()) {
            throw CommandError.of("WAIT cannot be used with replica instances. Please also note that since Redis 4.0 "
                    + "if a replica is configured to be writable (which is not the default) writes to replicas are "
                    + "just local and are not propagated.");
        }
        acknowledgements.awaitReplicas(call, call.longArg(1), Blocking.deadlineFromMillis(call, call.arg(2)));
    }

    private void awaitLogs(Call call) {
        boolean ownLog = Arguments.toLong(call.arg(1), 0, 1) == 1;
        long replicas = call.countArg(2);
        long deadlineMillis = Blocking.deadlineFromMillis(call, call.arg(3));
        if (mode.isReplica()) {
            throw CommandError.of("WAITAOF cannot be used with replica instances. Please also note that writes to "
                    + "replicas are just local and are not propagated.");
        }
        acknowledgements.awaitLogs(call, ownLog, replicas, deadlineMillis);
    }
}

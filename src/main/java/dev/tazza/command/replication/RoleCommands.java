package dev.tazza.command.replication;

import static dev.tazza.config.type.NumberSetting.MAX_PORT;
import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_ASYNC_LOADING;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.acl.AclCategory;
import dev.tazza.config.type.PrimarySetting;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Group;
import dev.tazza.engine.transaction.Transactions;
import dev.tazza.replication.Failover;
import dev.tazza.replication.Role;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.replication.primary.Replica;
import dev.tazza.replication.primary.Replicas;
import dev.tazza.replication.replica.PrimarySync;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.List;

/** Shows and changes which server is the primary. */
public final class RoleCommands implements CommandFamily {

    private final ReplicationHistory history;
    private final Replicas replicas;
    private final Role role;
    private final PrimarySync primarySync;
    private final Failover failover;

    public RoleCommands(
            ReplicationHistory history, Replicas replicas, Role role, PrimarySync primarySync, Failover failover) {
        this.history = history;
        this.replicas = replicas;
        this.role = role;
        this.primarySync = primarySync;
        this.failover = failover;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(following("replicaof").since("5.0.0"));
        table.add(following("slaveof").since("1.0.0").deprecated("5.0.0", "`REPLICAOF`"));
        table.add(command("role", this::describe)
                .arity(1)
                .flags(NO_SCRIPT, LOADING, STALE, FAST)
                .categories(AclCategory.ADMIN, AclCategory.DANGEROUS)
                .since("2.8.12")
                .summary("Says whether this server is a primary or a replica, and how far the stream has come."));
        table.add(command("failover", this::failOver)
                .arity(-1)
                .flags(ADMIN, NO_SCRIPT, STALE)
                .syntax("[TO host port:integer [FORCE]] [ABORT] [TIMEOUT milliseconds:integer]")
                .since("6.2.0")
                .summary("Swaps roles with a replica once it has every write."));
    }

    private Declaration following(String name) {
        return command(name, this::follow)
                .arity(3)
                .flags(ADMIN, NO_SCRIPT, STALE, NO_ASYNC_LOADING)
                .syntax("<host port:integer | NO ONE>")
                .summary("Makes this server a replica of another, or a primary again.");
    }

    private void follow(Call call) {
        CommandError.refuseIf(call.db().isClustered(), "REPLICAOF not allowed in cluster mode.");
        if (failover.isActive()) {
            throw CommandError.of("REPLICAOF not allowed while failing over.");
        }
        if (call.arg(1).is("NO") && call.arg(2).is("ONE")) {
            role.promote();
            call.reply().ok();
            return;
        }
        if (call.client().kind() == Client.Kind.REPLICA) {
            throw CommandError.of("Command is not valid when client is a replica.");
        }
        String host = call.arg(1).toString();
        int port = (int) call.longArg(2, 0, MAX_PORT, "Invalid master port");
        PrimarySetting.Address current = role.primary();
        if (current != null && current.host().equalsIgnoreCase(host) && current.port() == port) {
            call.reply().simple("OK Already connected to specified master");
        } else {
            if ((Transactions.flagsOfExec(call) & Flag.WRITE.bit()) != 0) {
                // The writes of this transaction will be in no stream, so no primary can continue from the result.
                history.renew();
            }
            role.follow(new PrimarySetting.Address(host, port));
            call.reply().ok();
        }
    }

    private void describe(Call call) {
        ReplyWriter reply = call.reply();
        PrimarySetting.Address primary = role.primary();
        if (primary != null) {
            reply.array(5);
            reply.bulk("slave");
            reply.bulk(primary.host());
            reply.integer(primary.port());
            reply.bulk(primarySync.state());
            reply.integer(primarySync.isLinked() ? history.offset() : -1);
            return;
        }
        List<Replica> online =
                replicas.list().stream().filter(Replica::isOnline).toList();
        reply.array(3);
        reply.bulk("master");
        reply.integer(history.offset());
        reply.array(online.size());
        for (Replica replica : online) {
            reply.array(3);
            reply.bulk(replica.host());
            reply.bulk(replica.port());
            reply.bulk(replica.acknowledgedOffset());
        }
    }

    private void failOver(Call call) {
        CommandError.refuseIf(
                call.db().isClustered(), "FAILOVER not allowed in cluster mode. Use CLUSTER FAILOVER command instead.");
        if (call.count() != 2 || !call.arg(1).is("ABORT")) {
            failover.begin(readRequest(call.argumentsFrom(1)));
        } else if (failover.isActive()) {
            failover.abort("Failover manually aborted");
        } else {
            throw CommandError.of("No failover in progress.");
        }
        call.reply().ok();
    }

    private static Failover.Request readRequest(Arguments options) {
        PrimarySetting.Address target = null;
        long timeoutMillis = 0;
        boolean force = false;
        while (options.hasNext()) {
            if (timeoutMillis == 0 && options.take("TIMEOUT", 1)) {
                timeoutMillis = options.nextLong();
                if (timeoutMillis <= 0) {
                    throw CommandError.of("FAILOVER timeout must be greater than 0");
                }
            } else if (target == null && options.take("TO", 2)) {
                String host = options.next().toString();
                long port = options.nextLong();
                target = new PrimarySetting.Address(host, port < 0 || port > MAX_PORT ? -1 : (int) port);
            } else if (!force && options.take("FORCE")) {
                force = true;
            } else {
                throw CommandError.syntax();
            }
        }
        return new Failover.Request(target, timeoutMillis, force);
    }
}

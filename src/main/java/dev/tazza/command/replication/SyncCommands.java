package dev.tazza.command.replication;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.ALLOW_BUSY;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_ASYNC_LOADING;
import static dev.tazza.engine.Flag.NO_MULTI;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.replication.Failover;
import dev.tazza.replication.Role;
import dev.tazza.replication.backlog.ReplicationHistory;
import dev.tazza.replication.primary.Acknowledgements;
import dev.tazza.replication.primary.ReplconfOptions;
import dev.tazza.replication.primary.Replica;
import dev.tazza.replication.primary.Replicas;
import dev.tazza.replication.primary.ValkeyRelease;
import dev.tazza.replication.replica.IncomingStream;
import dev.tazza.replication.replica.PrimarySync;
import dev.tazza.resp.CommandError;
import java.util.List;

/** What a replica and its primary say to each other. */
public final class SyncCommands implements CommandFamily {
    private static final int MAX_HOST_BYTES = 255;

    private final ReplicationHistory history;
    private final Replicas replicas;
    private final Acknowledgements acknowledgements;
    private final Role role;
    private final PrimarySync primarySync;
    private final IncomingStream incoming;
    private final Failover failover;

    public SyncCommands(
            ReplicationHistory history,
            Replicas replicas,
            Acknowledgements acknowledgements,
            Role role,
            PrimarySync primarySync,
            IncomingStream incoming,
            Failover failover) {
        this.history = history;
        this.replicas = replicas;
        this.acknowledgements = acknowledgements;
        this.role = role;
        this.primarySync = primarySync;
        this.incoming = incoming;
        this.failover = failover;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("sync", this::sync)
                .arity(1)
                .flags(ADMIN, NO_SCRIPT, NO_ASYNC_LOADING, NO_MULTI)
                .since("1.0.0")
                .summary("Turns the connection into a snapshot followed by every write."));
        table.add(command("psync", this::partialSync)
                .arity(-3)
                .flags(ADMIN, NO_SCRIPT, NO_ASYNC_LOADING, NO_MULTI)
                .syntax("replicationid offset:integer")
                .since("2.8.0")
                .summary("Resumes the stream of writes at an offset, or else starts it with a snapshot."));
        table.add(command("replconf", this::configure)
                .arity(-1)
                .flags(ADMIN, NO_SCRIPT, LOADING, STALE, ALLOW_BUSY)
                .since("3.0.0")
                .summary("Carries a replica's options and acknowledgements."));
    }

    private void sync(Call call) {
        if (call.client().kind() == Client.Kind.NORMAL) {
            requireReadiness(call);
            replicas.admitLegacy(call.client());
        }
    }

    private void partialSync(Call call) {
        if (call.client().kind() != Client.Kind.NORMAL) {
            return;
        }
        String id = call.arg(1).toString();
        long nextByte = call.longArg(2);
        if (call.count() > 3 && call.arg(3).is("FAILOVER")) {
            takeOver(id);
        }
        requireReadiness(call);
        replicas.admit(call.client(), id, Math.max(0, nextByte) - 1);
    }

    private void takeOver(String id) {
        if (role.primary() == null) {
            throw CommandError.of("PSYNC FAILOVER can't be sent to a master.");
        }
        if (!id.equalsIgnoreCase(history.id())) {
            throw CommandError.of("PSYNC FAILOVER replid must match my replid.");
        }
        if (!failover.isActive()) {
            role.promote();
        }
    }

    private void requireReadiness(Call call) {
        if (failover.isActive()) {
            throw new CommandError("NOMASTERLINK Can't SYNC while failing over");
        }
        if (role.primary() != null && !primarySync.isLinked()) {
            throw new CommandError("NOMASTERLINK Can't SYNC while not connected with my master");
        }
        if (primarySync.hasDiverged()) {
            throw new CommandError("NOMASTERLINK Can't SYNC while diverged from my master");
        }
        if (call.reply().length() > 0) {
            throw CommandError.of("SYNC and PSYNC are invalid with pending output");
        }
        ReplconfOptions replconf = ReplconfOptions.of(call.client());
        if (replconf.withoutKeys && !replconf.takesEndMark) {
            throw CommandError.of("Filtered replica requires EOF capability");
        }
    }

    private void configure(Call call) {
        if (call.count() % 2 == 0) {
            throw CommandError.syntax();
        }
        Arguments options = call.argumentsFrom(1);
        while (options.hasNext()) {
            if (options.take("ACK")) {
                acknowledge(call.client(), options);
                return;
            }
            if (options.take("GETACK")) {
                incoming.acknowledgeSoon();
                return;
            }
            introduce(ReplconfOptions.of(call.client()), options);
        }
        call.reply().ok();
    }

    /** Answers nothing, not even an error: the reply would land in the stream. */
    private void acknowledge(Client client, Arguments options) {
        Replica replica = client.attachment(Replica.class);
        if (replica != null) {
            long applied = Longs.parse(options.next());
            replica.acknowledge(applied, options.take("FACK") ? Longs.parse(options.next()) : Longs.INVALID);
            acknowledgements.review();
        }
    }

    private static void introduce(ReplconfOptions replconf, Arguments options) {
        if (options.take("LISTENING-PORT")) {
            replconf.port = (int) options.nextLong();
        } else if (options.take("IP-ADDRESS")) {
            replconf.host = host(options.next());
        } else if (options.take("CAPA")) {
            Slice capability = options.next();
            replconf.takesEndMark |= capability.is("EOF");
            replconf.takesNewId |= capability.is("PSYNC2");
            replconf.isTazza |= capability.is("TAZZA");
        } else if (options.take("VERSION")) {
            replconf.release = ValkeyRelease.parse(options.next());
        } else if (options.take("RDB-NO-COMPRESS") || options.take("RDB-NO-CHECKSUM")) {
            // These only permit a shortcut. A snapshot may be shared, so it is not taken.
            Arguments.toLong(options.next(), 0, 1);
        } else if (options.take("RDB-ONLY")) {
            replconf.snapshotOnly = Arguments.toLong(options.next(), 0, 1) == 1;
        } else if (options.take("RDB-FILTER-ONLY")) {
            replconf.withoutFunctions = !namesFunctions(options.next());
            replconf.withoutKeys = true;
        } else {
            throw CommandError.of("Unrecognized REPLCONF option: " + options.next());
        }
    }

    private static boolean namesFunctions(Slice given) {
        List<Slice> filters = Words.split(given);
        if (filters == null) {
            throw CommandError.of("Missing rdb-filter-only values");
        }
        for (Slice filter : filters) {
            if (!filter.is("FUNCTIONS")) {
                throw CommandError.of("Unsupported rdb-filter-only option: " + filter);
            }
        }
        return !filters.isEmpty();
    }

    private static String host(Slice given) {
        if (given.length() > MAX_HOST_BYTES) {
            throw CommandError.of(
                    "REPLCONF ip-address provided by replica instance is too long: " + given.length() + " bytes");
        }
        return given.toString();
    }
}

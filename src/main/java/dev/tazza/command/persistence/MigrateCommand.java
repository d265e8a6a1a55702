package dev.tazza.command.persistence;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.INCOMPLETE;
import static dev.tazza.engine.KeyFlag.RW;
import static java.util.Objects.requireNonNull;

import dev.tazza.acl.AclCategory;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Effect;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeyFinder;
import dev.tazza.engine.KeyFlag;
import dev.tazza.engine.KeySpec;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.persistence.rdb.PayloadWriter;
import dev.tazza.resp.CommandError;
import dev.tazza.value.Value;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * MIGRATE. It is atomic by keeping the executor until the target has answered, so a key is deleted here only once it is
 * there, and no write to it can fall between.
 */
public final class MigrateCommand implements CommandFamily {
    private static final int KEY_INDEX = 3;
    private static final int FIRST_OPTION = 6;
    private static final long DEFAULT_TIMEOUT_MILLIS = 1000;
    /** Every client waits with this command, so a silent target is given up after this long whatever was asked for. */
    private static final long MAX_TIMEOUT_MILLIS = 60_000;

    private static final Set<KeyFlag> KEY_USE = KeyFlag.setOf(RW, ACCESS, DELETE);

    private static final class Request {
        boolean copy;
        boolean replace;
        List<Slice> credentials = List.of();
        int firstKey = KEY_INDEX;
        int keysEnd = KEY_INDEX + 1;
    }

    private final Keyspace keyspace;
    private final Settings settings;
    private final TargetConnections connections;

    public MigrateCommand(Keyspace keyspace, Settings settings, TargetConnections connections) {
        this.keyspace = keyspace;
        this.settings = settings;
        this.connections = connections;
    }

    @Override
    public Group group() {
        return Group.GENERIC;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("migrate", this::migrate)
                .arity(-6)
                .flags(WRITE)
                .categories(AclCategory.KEYSPACE, AclCategory.DANGEROUS)
                .key(KEY_INDEX, RW, ACCESS, DELETE)
                .keys(new KeySpec.AfterKeyword("KEYS", -2), new KeySpec.Range(-1, 1, 0), RW, ACCESS, DELETE, INCOMPLETE)
                .findKeysWith(MigrateCommand::findKeys)
                .syntax("host port:integer key destination-db:integer timeout:integer [COPY] [REPLACE] "
                        + "[AUTH password | AUTH2 username password] [KEYS key [key ...]]")
                .tips("nondeterministic_output")
                .since("2.6.0")
                .summary("Moves or copies keys to another server in one step."));
    }

    private static boolean findKeys(Call call, KeyFinder.Visitor visitor) {
        int at = FIRST_OPTION;
        while (at < call.count() && !call.arg(at).is("KEYS")) {
            at += call.arg(at).is("AUTH") ? 2 : call.arg(at).is("AUTH2") ? 3 : 1;
        }
        if (at >= call.count()) {
            visitor.key(KEY_INDEX, KEY_USE);
        } else if (call.arg(KEY_INDEX).isEmpty()) {
            IntStream.range(at + 1, call.count()).forEach(index -> visitor.key(index, KEY_USE));
        }
        return true;
    }

    private void migrate(Call call) {
        Request request = readRequest(call);
        long timeout = call.longArg(5);
        long database = call.longArg(4);
        List<Slice> keys = new ArrayList<>();
        for (int i = request.firstKey; i < request.keysEnd; i++) {
            if (call.db().read(call.arg(i)) != null) {
                keys.add(call.arg(i));
            }
            keyspace.releaseValues();
        }
        if (keys.isEmpty()) {
            call.reply().simple("NOKEY");
            return;
        }
        TargetConnections.Target target = new TargetConnections.Target(
                call.arg(1).toUtf8(), Longs.parse(call.arg(2)), request.credentials, settings.tls.tlsCluster.get());
        TargetConnection connection =
                connect(target, timeout <= 0 ? DEFAULT_TIMEOUT_MILLIS : Math.min(timeout, MAX_TIMEOUT_MILLIS));
        Transfer transfer = new Transfer(call, request, connection);
        String refusal = transfer.run(database, keys);
        connections.keep(target, connection);
        if (refusal != null) {
            throw CommandError.of("Target instance replied with error: " + refusal);
        }
        call.reply().ok();
    }

    private TargetConnection connect(TargetConnections.Target target, long timeoutMillis) {
        try {
            return connections.take(target, timeoutMillis);
        } catch (IOException e) {
            throw new CommandError("IOERR error or timeout connecting to the client");
        }
    }

    private static Request readRequest(Call call) {
        Request request = new Request();
        for (Arguments options = call.argumentsFrom(FIRST_OPTION); options.hasNext(); ) {
            if (options.take("COPY")) {
                request.copy = true;
            } else if (options.take("REPLACE")) {
                request.replace = true;
            } else if (options.take("AUTH")) {
                request.credentials = List.of(options.next().copy());
            } else if (options.take("AUTH2")) {
                request.credentials =
                        List.of(options.next().copy(), options.next().copy());
            } else if (!options.take("KEYS")) {
                throw CommandError.syntax();
            } else if (call.arg(KEY_INDEX).isEmpty()) {
                request.firstKey = options.position();
                request.keysEnd = call.count();
                break;
            } else {
                throw CommandError.of(
                        "When using MIGRATE KEYS option, the key argument must be set to the empty string");
            }
        }
        return request;
    }

    /** One exchange with the target. */
    private final class Transfer {
        private final Call call;
        private final Request request;
        private final TargetConnection connection;
        private final List<Slice> accepted = new ArrayList<>();
        private @Nullable String firstRefusal;
        private String activity = "writing";

        Transfer(Call call, Request request, TargetConnection connection) {
            this.call = call;
            this.request = request;
            this.connection = connection;
        }

        /** Returns the target's first error, if any. When this throws, the connection has been closed. */
        @Nullable
        String run(long database, List<Slice> keys) {
            boolean inStep = false;
            try {
                // Keys sent after a SELECT that failed would land in another database.
                if (prepare(database)) {
                    restore(keys);
                }
                inStep = true;
                return firstRefusal;
            } catch (IOException e) {
                throw new CommandError("IOERR error or timeout " + activity + " to target instance");
            } finally {
                if (!inStep) {
                    connections.close(connection);
                }
                deleteAccepted();
            }
        }

        private boolean prepare(long database) throws IOException {
            boolean authenticating = !request.credentials.isEmpty();
            if (authenticating) {
                connection.send(Stream.concat(Stream.of(Slice.of("AUTH")), request.credentials.stream())
                        .toList());
            }
            connection.send(List.of(Slice.of("SELECT"), Slice.of(database)));
            connection.flush();
            if (authenticating) {
                readAcceptance();
            }
            readAcceptance();
            return firstRefusal == null;
        }

        private void restore(List<Slice> keys) throws IOException {
            activity = "writing";
            for (Slice key : keys) {
                Value value = requireNonNull(call.db().peek(key));
                long expiresAt = call.db().expiresAtMillis(value);
                long ttl = expiresAt == Database.NO_EXPIRY ? 0 : Math.max(1, expiresAt - call.nowMillis());
                sendRestore(key, ttl, new PayloadWriter(value, settings.snapshot));
                keyspace.releaseValues();
            }
            connection.flush();
            for (Slice key : keys) {
                if (readAcceptance()) {
                    accepted.add(key);
                }
            }
        }

        private void sendRestore(Slice key, long ttlMillis, PayloadWriter payload) throws IOException {
            connection.beginCommand(request.replace ? 5 : 4);
            connection.sendWord(Slice.of(settings.cluster.clusterEnabled.get() ? "RESTORE-ASKING" : "RESTORE"));
            connection.sendWord(key);
            connection.sendWord(Slice.of(ttlMillis));
            connection.sendWord(payload);
            if (request.replace) {
                connection.sendWord(Slice.of("REPLACE"));
            }
        }

        private boolean readAcceptance() throws IOException {
            activity = "reading";
            String refusal = connection.readRefusal();
            firstRefusal = firstRefusal == null ? refusal : firstRefusal;
            return refusal == null;
        }

        private void deleteAccepted() {
            if (request.copy || accepted.isEmpty()) {
                return;
            }
            accepted.forEach(call.db()::delete);
            Effect deletion = call.propagateAs("DEL");
            accepted.forEach(deletion::add);
            deletion.end();
        }
    }
}

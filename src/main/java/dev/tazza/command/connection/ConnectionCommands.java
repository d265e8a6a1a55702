package dev.tazza.command.connection;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.ALLOW_BUSY;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_AUTH;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.DatabaseIndex;
import dev.tazza.command.support.ModuleList;
import dev.tazza.config.type.TextSetting;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.ServerMode;
import dev.tazza.engine.Version;
import dev.tazza.engine.access.AccessControl;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.List;

/** Opening, checking, resetting and closing a connection. */
public final class ConnectionCommands implements CommandFamily {

    private static final Slice PONG = Slice.of("+PONG\r\n");
    private static final List<ClientFlag> CLEARED_BY_RESET = List.of(
            ClientFlag.REPLIES_OFF,
            ClientFlag.SKIP_NEXT_REPLY,
            ClientFlag.NO_EVICT,
            ClientFlag.NO_TOUCH,
            ClientFlag.READS_REPLICA,
            ClientFlag.ASKING);

    private final Keyspace keyspace;
    private final ServerMode mode;
    private final AccessControl access;
    private final TextSetting availabilityZone;

    public ConnectionCommands(Keyspace keyspace, ServerMode mode, AccessControl access, TextSetting availabilityZone) {
        this.availabilityZone = availabilityZone;
        this.keyspace = keyspace;
        this.mode = mode;
        this.access = access;
    }

    @Override
    public Group group() {
        return Group.CONNECTION;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("ping", this::ping)
                .arity(-1)
                .flags(FAST)
                .tips("request_policy:all_shards", "response_policy:all_succeeded")
                .since("1.0.0")
                .syntax("[message]")
                .summary("Answers PONG, or the message."));
        table.add(command("echo", call -> call.reply().bulk(call.arg(1)))
                .arity(2)
                .flags(LOADING, STALE, FAST)
                .since("1.0.0")
                .syntax("message")
                .summary("Answers with the message."));
        table.add(command("select", this::select)
                .arity(2)
                .flags(LOADING, STALE, FAST)
                .since("1.0.0")
                .syntax("index:integer")
                .summary("Moves the connection to another database."));
        table.add(command("hello", this::hello)
                .arity(-1)
                .flags(NO_SCRIPT, LOADING, STALE, FAST, NO_AUTH, ALLOW_BUSY)
                .since("6.0.0")
                .syntax("[protover:integer [AUTH username password] [SETNAME clientname]]")
                .summary("Chooses the protocol version, optionally signs in, and describes the server."));
        table.add(command("reset", this::reset)
                .arity(1)
                .flags(NO_SCRIPT, LOADING, STALE, FAST, NO_AUTH, ALLOW_BUSY)
                .since("6.2.0")
                .summary("Puts the connection back as it was when it opened."));
        table.add(command("quit", this::quit)
                .arity(-1)
                .flags(NO_SCRIPT, LOADING, STALE, FAST, NO_AUTH, ALLOW_BUSY)
                .since("1.0.0")
                .deprecated("7.2.0", "closing the socket")
                .summary("Closes the connection once its replies have gone."));
    }

    private void ping(Call call) {
        if (call.count() > 2) {
            throw CommandError.wrongArity("ping");
        }
        ReplyWriter reply = call.reply();
        if (call.client().is(ClientFlag.SUBSCRIBED) && !reply.isResp3()) {
            reply.array(2);
            reply.bulk("pong");
            reply.bulk(call.count() == 2 ? call.arg(1) : new Slice());
        } else if (call.count() == 2) {
            reply.bulk(call.arg(1));
        } else {
            reply.raw(PONG);
        }
    }

    private void select(Call call) {
        CommandError.refuseIf(DatabaseIndex.isBarred(call, call.arg(1)), "SELECT is not allowed in cluster mode");
        call.client().select(DatabaseIndex.parse(keyspace, call.arg(1)));
        call.reply().ok();
    }

    private void hello(Call call) {
        Client client = call.client();
        Arguments options = call.argumentsFrom(1);
        boolean resp3 = options.hasNext() ? asksForResp3(options) : client.isResp3();
        String name = client.name();
        Slice username = null;
        Slice password = null;
        while (options.hasNext()) {
            if (options.take("AUTH", 2)) {
                username = options.next();
                password = options.next();
            } else if (options.take("SETNAME", 1)) {
                name = Labels.clientName(options.next());
            } else {
                throw CommandError.of("Syntax error in HELLO option '" + options.next() + "'");
            }
        }
        if (username != null && password != null) {
            access.signIn(call, username, password);
        }
        if (!client.isAuthenticated()) {
            throw new CommandError("NOAUTH HELLO must be called with the client already authenticated, otherwise the"
                    + " HELLO <proto> AUTH <user> <pass> option can be used to authenticate the client and select"
                    + " the RESP protocol version at the same time");
        }
        client.name(name);
        call.reply().useResp3(resp3);
        describeServer(client, call.reply());
    }

    private static boolean asksForResp3(Arguments options) {
        long version = options.nextLong("Protocol version is not an integer or out of range");
        if (version != 2 && version != 3) {
            throw new CommandError("NOPROTO unsupported protocol version");
        }
        return version == 3;
    }

    private void describeServer(Client client, ReplyWriter reply) {
        reply.map(availabilityZone.isEmpty() ? 7 : 8);
        reply.field("server", "redis");
        reply.field("version", Version.REDIS);
        reply.field("proto", reply.isResp3() ? 3 : 2);
        reply.field("id", client.id());
        reply.field("mode", client.db().isClustered() ? "cluster" : "standalone");
        reply.field("role", mode.isReplica() ? "replica" : "master");
        reply.bulk("modules");
        ModuleList.write(reply);
        if (!availabilityZone.isEmpty()) {
            reply.field("availability_zone", availabilityZone.get());
        }
    }

    private void reset(Call call) {
        Client client = call.client();
        if (client.kind() != Client.Kind.NORMAL) {
            throw CommandError.of("can only reset normal client connections");
        }
        client.attachments().forEach(Client.Attachment::reset);
        CLEARED_BY_RESET.forEach(flag -> client.set(flag, false));
        client.select(keyspace.database(0));
        client.name("");
        access.signOut(client);
        call.reply().useResp3(false);
        call.reply().simple("RESET");
    }

    private void quit(Call call) {
        call.reply().ok();
        call.client().closeAfterReply();
    }
}

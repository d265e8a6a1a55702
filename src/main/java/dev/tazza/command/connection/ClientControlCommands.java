package dev.tazza.command.connection;

import static dev.tazza.engine.Flag.ADMIN;

import dev.tazza.acl.User;
import dev.tazza.acl.Users;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.BlockedClients;
import dev.tazza.engine.BlockedState;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientType;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.Link;
import dev.tazza.engine.Pauses;
import dev.tazza.engine.report.ClientInfo;
import dev.tazza.resp.CommandError;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** The subcommands of CLIENT that describe, close, pause and unblock connections. */
public final class ClientControlCommands implements CommandFamily {
    private final Clients clients;
    private final Pauses pauses;
    private final BlockedClients blockedClients;
    private final Users users;

    public ClientControlCommands(Clients clients, Pauses pauses, BlockedClients blockedClients, Users users) {
        this.clients = clients;
        this.pauses = pauses;
        this.blockedClients = blockedClients;
        this.users = users;
    }

    @Override
    public Group group() {
        return Group.CONNECTION;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(ClientCommands.subcommand("info", call -> describe(call, List.of(call.client())))
                .arity(2)
                .tips("nondeterministic_output")
                .since("6.2.0")
                .summary("Describes this connection."));
        table.add(ClientCommands.subcommand("list", this::list)
                .arity(-2)
                .flags(ADMIN)
                .tips("nondeterministic_output")
                .since("2.4.0")
                .syntax("[TYPE <NORMAL | MASTER | REPLICA | PUBSUB>] [ID client-id:integer [client-id:integer ...]]")
                .summary("Describes connections, one to a line."));
        table.add(ClientCommands.subcommand("kill", this::kill)
                .arity(-3)
                .flags(ADMIN)
                .since("2.4.0")
                .syntax("[address] [ID client-id:integer] [TYPE <NORMAL | MASTER | SLAVE | REPLICA | PUBSUB>]"
                        + " [USER username] [ADDR address] [LADDR address] [SKIPME <YES | NO>] [MAXAGE maxage:integer]")
                .summary("Closes the connection from an address, or all that pass every filter."));
        table.add(ClientCommands.subcommand("pause", this::pause)
                .arity(-3)
                .flags(ADMIN)
                .since("3.0.0")
                .syntax("timeout:integer [WRITE | ALL]")
                .summary("Holds back all commands, or writes, for some milliseconds."));
        table.add(ClientCommands.subcommand("unpause", this::unpause)
                .arity(2)
                .flags(ADMIN)
                .since("6.2.0")
                .summary("Ends a pause early."));
        table.add(ClientCommands.subcommand("unblock", this::unblock)
                .arity(-3)
                .flags(ADMIN)
                .since("5.0.0")
                .syntax("client-id:integer [TIMEOUT | ERROR]")
                .summary("Ends the wait of a blocked connection."));
    }

    private void list(Call call) {
        Arguments arguments = call.argumentsFrom(2);
        if (call.count() == 4 && arguments.take("TYPE")) {
            describe(
                    call,
                    clients.all().stream().filter(ofType(arguments.next())).toList());
        } else if (arguments.take("ID", 1)) {
            Set<Client> named = new LinkedHashSet<>();
            while (arguments.hasNext()) {
                Client client = clients.find(arguments.nextLong("Invalid client ID"));
                if (client != null) {
                    named.add(client);
                }
            }
            describe(call, named);
        } else {
            arguments.end();
            describe(call, clients.all());
        }
    }

    private static void describe(Call call, Collection<Client> chosen) {
        StringBuilder lines = new StringBuilder();
        chosen.forEach(client -> lines.append(ClientInfo.line(client)).append('\n'));
        call.reply().verbatim(lines.toString());
    }

    private void kill(Call call) {
        if (call.count() > 3) {
            call.reply().integer(closeAll(call, readFilters(call)));
        } else if (closeAll(call, atEnd(Link.Ends::remote, call.arg(2))) > 0) {
            call.reply().ok();
        } else {
            throw CommandError.of("No such client");
        }
    }

    /** A filter that is given twice takes its later value. */
    private Predicate<Client> readFilters(Call call) {
        Map<String, Predicate<Client>> filters = new HashMap<>();
        filters.put("skipme", client -> !client.equals(call.client()));
        for (Arguments arguments = call.argumentsFrom(2); arguments.hasNext(); ) {
            String name = arguments.next().toString().toLowerCase(Locale.ROOT);
            filters.put(name, filter(name, arguments.next(), call.client()));
        }
        return filters.values().stream().reduce(Predicate::and).orElseThrow();
    }

    private Predicate<Client> filter(String name, Slice value, Client caller) {
        return switch (name) {
            case "id" -> withId(Arguments.toLong(value, 1, Long.MAX_VALUE, "client-id should be greater than 0"));
            case "type" -> ofType(value);
            case "addr" -> atEnd(Link.Ends::remote, value);
            case "laddr" -> atEnd(Link.Ends::local, value);
            case "user" -> actingAs(value);
            case "maxage" -> atLeastAsOld(value);
            case "skipme" ->
                ClientCommands.either(value, "YES", "NO") ? client -> !client.equals(caller) : client -> true;
            default -> throw CommandError.syntax();
        };
    }

    private static Predicate<Client> withId(long id) {
        return client -> client.id() == id;
    }

    private static Predicate<Client> ofType(Slice name) {
        ClientType type = ClientType.named(name);
        return client -> ClientType.of(client) == type;
    }

    private static Predicate<Client> atEnd(Function<Link.Ends, String> end, Slice address) {
        String wanted = address.toString();
        return client -> end.apply(client.ends()).equals(wanted);
    }

    private Predicate<Client> actingAs(Slice name) {
        User user = users.find(name.toString());
        if (user == null) {
            throw CommandError.of("No such user '" + name + "'");
        }
        return client -> user.equals(client.user());
    }

    private static Predicate<Client> atLeastAsOld(Slice value) {
        long seconds = Arguments.toLong(value, "maxage is not an integer or out of range");
        if (seconds <= 0) {
            throw CommandError.of("maxage should be greater than 0");
        }
        return client -> ClientInfo.ageSeconds(client) >= seconds;
    }

    private int closeAll(Call call, Predicate<Client> filter) {
        List<Client> doomed = clients.all().stream().filter(filter).toList();
        for (Client client : doomed) {
            if (client.equals(call.client())) {
                client.closeAfterReply();
            } else {
                client.close();
            }
        }
        return doomed.size();
    }

    private void pause(Call call) {
        boolean writesOnly = optionalMode(call, "WRITE", "ALL", "CLIENT PAUSE mode must be WRITE or ALL");
        long deadline = Blocking.deadlineFromMillis(call, call.arg(2));
        pauses.pause(
                Pauses.Purpose.CLIENT_COMMAND,
                writesOnly ? Pauses.Scope.WRITES : Pauses.Scope.EVERYTHING,
                call.longArg(2) == 0 ? 0 : deadline);
        call.reply().ok();
    }

    private void unpause(Call call) {
        pauses.resume(Pauses.Purpose.CLIENT_COMMAND);
        call.reply().ok();
    }

    private void unblock(Call call) {
        boolean withError = optionalMode(call, "ERROR", "TIMEOUT", "CLIENT UNBLOCK reason should be TIMEOUT or ERROR");
        Client client = clients.find(call.longArg(2));
        BlockedState wait = client == null ? null : client.blockedState();
        if (client == null || wait == null || !wait.isInterruptible()) {
            call.reply().integer(0);
            return;
        }
        if (withError) {
            blockedClients.fail(client, new CommandError("UNBLOCKED client unblocked via CLIENT UNBLOCK"));
        } else {
            blockedClients.timeOut(client);
        }
        call.reply().integer(1);
    }

    /** Whether the optional last word is {@code unusual}. */
    private static boolean optionalMode(Call call, String unusual, String usual, String complaint) {
        call.requireAtMost(4);
        if (call.count() == 4 && !call.arg(3).is(unusual) && !call.arg(3).is(usual)) {
            throw CommandError.of(complaint);
        }
        return call.count() == 4 && call.arg(3).is(unusual);
    }
}

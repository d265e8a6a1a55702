package dev.tazza.command.connection;

import static dev.tazza.engine.Flag.ADMIN;

import dev.tazza.acl.Users;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.BlockedClients;
import dev.tazza.engine.BlockedState;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.Pauses;
import dev.tazza.engine.report.ClientInfo;
import dev.tazza.resp.CommandError;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** The subcommands of CLIENT that describe, close, pause and unblock connections. */
public final class ClientControlCommands implements CommandFamily {
    private final Clients clients;
    private final Pauses pauses;
    private final BlockedClients blockedClients;
    private final ClientFilters filters;

    public ClientControlCommands(
            Clients clients, Pauses pauses, BlockedClients blockedClients, Users users, int databases) {
        this.clients = clients;
        this.pauses = pauses;
        this.blockedClients = blockedClients;
        filters = new ClientFilters(users, databases);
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
                .syntax(ClientFilters.SYNTAX)
                .summary("Describes the connections that pass every filter, one to a line."));
        table.add(ClientCommands.subcommand("kill", this::kill)
                .arity(-3)
                .flags(ADMIN)
                .since("2.4.0")
                .syntax("[address] " + ClientFilters.SYNTAX)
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
        if (arguments.take("ID", 1) && !ClientFilters.namesFilterAfter(call, 3)) {
            // Redis's form, which keeps the order of the ids and takes any number for one.
            Set<Client> named = new LinkedHashSet<>();
            while (arguments.hasNext()) {
                Client client = clients.find(arguments.nextLong("Invalid client ID"));
                if (client != null) {
                    named.add(client);
                }
            }
            describe(call, named);
        } else {
            describe(call, passing(filters.read(call, false)));
        }
    }

    private static void describe(Call call, Collection<Client> chosen) {
        StringBuilder lines = new StringBuilder();
        chosen.forEach(client -> lines.append(ClientInfo.line(client)).append('\n'));
        call.reply().verbatim(lines.toString());
    }

    private void kill(Call call) {
        if (call.count() > 3) {
            call.reply().integer(closeAll(call, filters.read(call, true)));
        } else if (closeAll(call, ClientFilters.from(call.arg(2))) > 0) {
            call.reply().ok();
        } else {
            throw CommandError.of("No such client");
        }
    }

    private List<Client> passing(Predicate<Client> filter) {
        return clients.all().stream().filter(filter).toList();
    }

    private int closeAll(Call call, Predicate<Client> filter) {
        List<Client> doomed = passing(filter);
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

package dev.tazza.command.connection;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.report.Monitors;
import dev.tazza.resp.CommandError;

/** Watching the commands of every client. */
public final class MonitorCommand implements CommandFamily {
    private final Monitors monitors;

    public MonitorCommand(Monitors monitors) {
        this.monitors = monitors;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("monitor", this::monitor)
                .arity(1)
                .flags(ADMIN, NO_SCRIPT, LOADING, STALE)
                .since("1.0.0")
                .summary("Streams every command that the server runs, with secrets hidden."));
    }

    private void monitor(Call call) {
        Client client = call.client();
        if (call.isNested() || client.isReplaying()) {
            throw CommandError.of("MONITOR isn't allowed for DENY BLOCKING client");
        }
        // A client that already gets a stream gets no reply, as in Redis.
        if (client.kind() == Client.Kind.NORMAL && !client.is(ClientFlag.MONITORING)) {
            monitors.add(client);
            call.reply().ok();
        }
    }
}

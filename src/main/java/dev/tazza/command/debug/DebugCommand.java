package dev.tazza.command.debug;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.config.Settings;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.report.DebugActions;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.Locale;

/** DEBUG: checks that the client may use it, and finds the action that some feature has added. */
public final class DebugCommand implements CommandFamily {
    private final DebugActions actions;
    private final Settings settings;

    public DebugCommand(DebugActions actions, Settings settings) {
        this.actions = actions;
        this.settings = settings;
        actions.add("help", 2, "", "Lists the subcommands.", this::help);
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("debug", this::debug)
                .arity(-2)
                .flags(ADMIN, NO_SCRIPT, LOADING, STALE)
                .since("1.0.0")
                .syntax("subcommand [argument [argument ...]]")
                .summary("Reaches into the server, for tests. Off unless enable-debug-command allows it."));
    }

    private void debug(Call call) {
        if (!settings.security
                .enableDebugCommand
                .get()
                .allows(call.client().ends().loopback())) {
            throw CommandError.of(
                    "DEBUG command not allowed. If the enable-debug-command option is set to \"local\", you"
                            + " can run it from a local connection, otherwise you need to set this option in the"
                            + " configuration file, and then restart the server.");
        }
        DebugActions.Action action = actions.find(call.arg(1).toString());
        if (action == null || (action.arity() < 0 ? call.count() < -action.arity() : call.count() != action.arity())) {
            throw call.subcommandSyntaxError();
        }
        action.handler().handle(call);
    }

    private void help(Call call) {
        ReplyWriter reply = call.reply();
        reply.array(1 + 2L * actions.all().size());
        reply.simple("DEBUG <subcommand> [<arg> [value] [opt] ...]. Subcommands are:");
        for (DebugActions.Action action : actions.all()) {
            reply.simple((action.name().toUpperCase(Locale.ROOT) + " " + action.syntax()).strip());
            reply.simple("    " + action.summary());
        }
    }
}

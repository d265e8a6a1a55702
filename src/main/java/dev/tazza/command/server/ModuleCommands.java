package dev.tazza.command.server;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.NO_ASYNC_LOADING;
import static dev.tazza.engine.Flag.NO_SCRIPT;

import dev.tazza.command.support.ModuleList;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;

/** MODULE, answered as by a Redis that may load none. */
public final class ModuleCommands implements CommandFamily {
    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        String refused = "Is refused: modules cannot be loaded.";
        Flag[] changesModules = {ADMIN, NO_SCRIPT, NO_ASYNC_LOADING};
        table.add(container("module").since("4.0.0").summary("Answers for modules, of which none can be loaded."));
        table.add(command("module|list", call -> ModuleList.write(call.reply()))
                .arity(2)
                .flags(ADMIN, NO_SCRIPT)
                .tips("nondeterministic_output_order")
                .since("4.0.0")
                .summary("Names the modules of Redis that are built in."));
        table.add(command("module|load", this::noModules)
                .arity(-3)
                .flags(changesModules)
                .since("4.0.0")
                .syntax("path [arg [arg ...]]")
                .summary(refused));
        table.add(command("module|loadex", this::noModules)
                .arity(-3)
                .flags(changesModules)
                .since("7.0.0")
                .syntax("path [arg [arg ...]]")
                .summary(refused));
        table.add(command("module|unload", this::noModules)
                .arity(3)
                .flags(changesModules)
                .since("4.0.0")
                .syntax("name")
                .summary(refused));
        table.add(CommandTable.help("module").since("5.0.0"));
    }

    private void noModules(Call call) {
        throw CommandError.of("MODULE command not allowed. Tazza cannot load Redis modules.");
    }
}

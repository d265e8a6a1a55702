package dev.tazza.wiring;

import dev.tazza.bytes.Slice;
import dev.tazza.command.config.ConfigCommands;
import dev.tazza.config.Directive;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.PidFile;
import dev.tazza.engine.report.InfoSections;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the settings ask of the start, and CONFIG. */
final class ConfigWiring {
    private static final Logger LOG = LoggerFactory.getLogger(ConfigWiring.class);

    private ConfigWiring() {}

    static void install(Core core, AccessWiring access) {
        ConfigCommands config =
                new ConfigCommands(core.settings, core.mode, core.stats, access.files::configurationLines);
        core.table.include(config);
        core.debug.add(
                "config-rewrite-force-all",
                2,
                "",
                "Rewrites the configuration file with every setting, defaults too.",
                call -> config.rewrite(call, true));
        core.info.add(InfoSections.Section.SERVER, core.listeners::describe);
        core.scheduler.everyTick(core.listeners.tls()::reloadIfDue);
        core.lifecycle.onStop(core.listeners::cleanUp);
        core.lifecycle.onStart(
                Lifecycle.Phase.RENAME_COMMANDS,
                () -> core.settings.launch.renames().forEach(directive -> rename(core.table, directive)));
        core.lifecycle.onStart(Lifecycle.Phase.WRITE_PID_FILE, new PidFile(core.settings.general)::write);
        core.settings.launch.modules.forEach(
                module -> LOG.info("Module '{}' is built in, so its file is not loaded", module.moduleName()));
    }

    private static void rename(CommandTable table, Directive directive) {
        Command command = table.find(Slice.of(directive.arguments().get(0)));
        if (command == null) {
            throw directive.error("No such command in rename-command");
        }
        if (!table.rename(command, directive.arguments().get(1))) {
            throw directive.error("Target command name already exists");
        }
    }
}

package dev.tazza;

import dev.tazza.acl.DenialLog;
import dev.tazza.acl.UserFiles;
import dev.tazza.acl.Users;
import dev.tazza.command.acl.AclCommands;
import dev.tazza.command.acl.AuthCommands;
import dev.tazza.config.SecuritySettings;
import dev.tazza.engine.InfoSections;
import dev.tazza.engine.access.AccessControl;
import dev.tazza.engine.access.TableCatalog;

/** Users, what they may do, and the settings. */
final class AccessWiring {
    final AccessControl control;

    AccessWiring(Core core) {
        SecuritySettings security = core.settings.security;
        Users users = new Users(new TableCatalog(core.table), security);
        UserFiles files = new UserFiles(users, core.settings);
        DenialLog log = new DenialLog(security.acllogMaxLen);
        control = new AccessControl(users, log, core.clients, core.gates, core.runner, security);

        core.table.include(new AuthCommands(control), new AclCommands(control, files, log, core.runner));
        core.clients.onConnect(control::greet);
        core.info.add(InfoSections.Section.STATS, control::describe);
        core.stats.onReset(log::resetCounts);
        security.requirepass.onChange(() -> {
            users.applyRequiredPassword();
            control.usersChanged();
        });
        // Rules name commands, so they are read once every feature has declared its own.
        core.lifecycle.onStart(() -> {
            files.loadAtStart();
            control.usersChanged();
        });
        ConfigWiring.install(core, files::configurationLines);
    }
}

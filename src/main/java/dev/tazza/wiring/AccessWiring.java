package dev.tazza.wiring;

import dev.tazza.acl.DenialLog;
import dev.tazza.acl.UserFiles;
import dev.tazza.acl.Users;
import dev.tazza.command.acl.AclCommands;
import dev.tazza.command.acl.AuthCommands;
import dev.tazza.config.SecuritySettings;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.access.AccessControl;
import dev.tazza.engine.access.TableCatalog;
import dev.tazza.engine.report.InfoSections;

/** Users and what they may do. */
final class AccessWiring {
    final AccessControl control;
    final UserFiles files;

    private final Core core;
    private final DenialLog log;

    private AccessWiring(Core core) {
        this.core = core;
        SecuritySettings security = core.settings.security;
        Users users = new Users(new TableCatalog(core.table), security);
        files = new UserFiles(users, core.settings);
        log = new DenialLog(security.acllogMaxLen);
        control = new AccessControl(users, log, core.clients, core.gates, core.runner, security);
    }

    static AccessWiring install(Core core) {
        AccessWiring wiring = new AccessWiring(core);
        wiring.addCommands();
        wiring.followTheServer();
        wiring.report();
        return wiring;
    }

    private void addCommands() {
        core.table.include(new AuthCommands(control), new AclCommands(control, files, log, core.runner));
    }

    private void followTheServer() {
        core.clients.onConnect(control::greet);
        core.clients.onCertificate((client, certificate) ->
                control.signIn(client, certificate, core.settings.tls.tlsAuthClientsUser.get(), core.clock.millis()));
        core.settings.security.requirepass.onChange(() -> {
            control.users().applyRequiredPassword();
            control.usersChanged();
        });
        core.lifecycle.onStart(Lifecycle.Phase.READ_USERS, () -> {
            files.loadAtStart();
            control.usersChanged();
        });
    }

    private void report() {
        core.info.add(InfoSections.Section.STATS, control::describe);
        core.stats.onReset(log::resetCounts);
    }
}

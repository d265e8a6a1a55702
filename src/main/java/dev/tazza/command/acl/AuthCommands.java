package dev.tazza.command.acl;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.ALLOW_BUSY;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_AUTH;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.acl.Users;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.access.AccessControl;
import dev.tazza.resp.CommandError;

/** Signing in. */
public final class AuthCommands implements CommandFamily {
    private final AccessControl access;

    public AuthCommands(AccessControl access) {
        this.access = access;
    }

    @Override
    public Group group() {
        return Group.CONNECTION;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("auth", this::auth)
                .arity(-2)
                .flags(NO_SCRIPT, LOADING, STALE, FAST, NO_AUTH, ALLOW_BUSY)
                .since("1.0.0")
                .syntax("[username] password")
                .summary("Signs the connection in, as the default user unless one is named."));
    }

    private void auth(Call call) {
        if (call.count() > 3) {
            throw CommandError.syntax();
        }
        boolean named = call.count() == 3;
        if (!named && access.users().defaultUser().rules().takesAnyPassword()) {
            throw CommandError.of("AUTH <password> called without any password configured for the default user."
                    + " Are you sure your configuration is correct?");
        }
        access.signIn(call, named ? call.arg(1) : Slice.of(Users.DEFAULT), call.arg(call.count() - 1));
        call.reply().ok();
    }
}

package dev.tazza.command.connection;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.ALLOW_BUSY;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.ClientLibrary;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;

/** CLIENT, and those of its subcommands that concern the caller's own connection. */
public final class ClientCommands implements CommandFamily {
    @Override
    public Group group() {
        return Group.CONNECTION;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(container("client").since("2.4.0").summary("Inspects and controls connections."));
        table.add(subcommand("id", call -> call.reply().integer(call.client().id()))
                .arity(2)
                .since("5.0.0")
                .summary("Returns the number of this connection, which is never reused."));
        table.add(subcommand("setname", this::setName)
                .arity(3)
                .tips("request_policy:all_nodes", "response_policy:all_succeeded")
                .since("2.6.9")
                .syntax("connection-name")
                .summary("Names this connection; an empty name removes it."));
        table.add(subcommand("getname", this::getName)
                .arity(2)
                .since("2.6.9")
                .summary("Returns the name of this connection."));
        table.add(subcommand("setinfo", this::setInfo)
                .arity(4)
                .tips("request_policy:all_nodes", "response_policy:all_succeeded")
                .since("7.2.0")
                .syntax("<LIB-NAME libname | LIB-VER libver>")
                .summary("Records which library is behind this connection."));
        table.add(subcommand("reply", this::reply)
                .arity(3)
                .since("3.2.0")
                .syntax("<ON | OFF | SKIP>")
                .summary("Turns replies on or off, or drops the next one."));
        table.add(subcommand("no-evict", call -> toggle(call, ClientFlag.NO_EVICT))
                .arity(3)
                .flags(ADMIN)
                .since("7.0.0")
                .syntax("<ON | OFF>")
                .summary("Exempts this connection from maxmemory-clients."));
        table.add(subcommand("no-touch", call -> toggle(call, ClientFlag.NO_TOUCH))
                .arity(3)
                .since("7.2.0")
                .syntax("<ON | OFF>")
                .summary("Keeps the commands of this connection from counting as use of a key."));
        table.add(subcommand("capa", this::declareCapabilities)
                .arity(-3)
                .flags(ALLOW_BUSY)
                .since("8.0.0")
                .syntax("capability [capability ...]")
                .summary("With redirect, has a read-only replica answer a write with the address of its primary."));
        table.add(subcommand("import-source", this::importSource)
                .arity(3)
                .since("8.1.0")
                .syntax("<ON | OFF>")
                .summary("Answers as a Valkey that is not in import mode: ON is refused."));
        table.add(CommandTable.help("client").since("5.0.0"));
    }

    /** Begins a subcommand of CLIENT, with the flags that they all have. */
    static Declaration subcommand(String name, Command.Handler handler) {
        return command("client|" + name, handler).flags(NO_SCRIPT, LOADING, STALE);
    }

    /** Reads one of two keywords, as true for the first. */
    static boolean either(Slice word, String yes, String no) {
        if (!word.is(yes) && !word.is(no)) {
            throw CommandError.syntax();
        }
        return word.is(yes);
    }

    private void setName(Call call) {
        call.client().name(Labels.clientName(call.arg(2)));
        call.reply().ok();
    }

    private void getName(Call call) {
        String name = call.client().name();
        call.reply().bulkOrNil(name.isEmpty() ? null : Slice.of(name));
    }

    private void setInfo(Call call) {
        Slice attribute = call.arg(2);
        if (!attribute.is("LIB-NAME") && !attribute.is("LIB-VER")) {
            throw CommandError.of("Unrecognized option '" + attribute + "'");
        }
        String value = Labels.checked(call.arg(3), attribute.toString());
        if (attribute.is("LIB-NAME")) {
            ClientLibrary.of(call.client()).name(value);
        } else {
            ClientLibrary.of(call.client()).version(value);
        }
        call.reply().ok();
    }

    private void reply(Call call) {
        Client client = call.client();
        if (call.arg(2).is("SKIP")) {
            client.set(ClientFlag.SKIP_NEXT_REPLY, !client.is(ClientFlag.REPLIES_OFF));
        } else {
            client.set(ClientFlag.REPLIES_OFF, either(call.arg(2), "OFF", "ON"));
            client.set(ClientFlag.SKIP_REPLY, false);
        }
        // The runner drops this if the client is now muted; a transaction that unmutes it again needs every element.
        call.reply().ok();
    }

    /** A capability that is not known is passed over, since it may be one of a later version. */
    private void declareCapabilities(Call call) {
        for (int i = 2; i < call.count(); i++) {
            if (call.arg(i).is("redirect")) {
                call.client().set(ClientFlag.FOLLOWS_REDIRECTS, true);
            }
        }
        call.reply().ok();
    }

    private void importSource(Call call) {
        if (!call.arg(2).is("OFF")) {
            throw CommandError.of("Server is not in import mode");
        }
        call.reply().ok();
    }

    private static void toggle(Call call, ClientFlag flag) {
        call.client().set(flag, either(call.arg(2), "ON", "OFF"));
        call.reply().ok();
    }
}

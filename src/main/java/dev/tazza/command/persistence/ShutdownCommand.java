package dev.tazza.command.persistence;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.ALLOW_BUSY;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_MULTI;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.ShutdownSetting.Option;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.BlockedClients;
import dev.tazza.engine.BlockedState;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Gates;
import dev.tazza.engine.Group;
import dev.tazza.persistence.Shutdown;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** SHUTDOWN. One that succeeds has no reply: the connection closes. */
public final class ShutdownCommand implements CommandFamily {
    private static final List<Option> OPTIONS =
            List.of(Option.NOSAVE, Option.SAVE, Option.NOW, Option.FORCE, Option.SAFE, Option.FAILOVER);

    private final Shutdown shutdown;
    private final BlockedClients blockedClients;
    private final Gates gates;

    public ShutdownCommand(Shutdown shutdown, BlockedClients blockedClients, Gates gates) {
        this.shutdown = shutdown;
        this.blockedClients = blockedClients;
        this.gates = gates;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("shutdown", this::shutDown)
                .arity(-1)
                .flags(ADMIN, NO_SCRIPT, LOADING, STALE, NO_MULTI, ALLOW_BUSY)
                .syntax("[NOSAVE | SAVE] [NOW] [FORCE] [ABORT] [SAFE] [FAILOVER]")
                .since("1.0.0")
                .summary("Lets replicas catch up, makes the data durable and stops the server."));
    }

    private void shutDown(Call call) {
        Set<Option> options = EnumSet.noneOf(Option.class);
        boolean abort = false;
        for (Arguments arguments = call.argumentsFrom(1); arguments.hasNext(); ) {
            Slice word = arguments.next();
            if (word.is("ABORT")) {
                abort = true;
            } else {
                options.add(Arguments.toChoice(word, OPTIONS));
            }
        }
        if ((abort && !options.isEmpty()) || (options.contains(Option.SAVE) && options.contains(Option.NOSAVE))) {
            throw CommandError.syntax();
        }
        if (options.contains(Option.FAILOVER)) {
            throw CommandError.of(
                    call.db().isClustered()
                            ? "SHUTDOWN FAILOVER is not supported. Run CLUSTER FAILOVER on a replica first."
                            : "SHUTDOWN FAILOVER is only supported in cluster mode.");
        }
        if (!abort) {
            stop(call, options);
        } else if (shutdown.abort()) {
            call.reply().ok();
        } else {
            throw CommandError.of("No shutdown in progress.");
        }
    }

    private void stop(Call call, Set<Option> options) {
        if (!options.contains(Option.NOW) && !call.mayBlock()) {
            throw CommandError.of("SHUTDOWN without NOW or ABORT isn't allowed for DENY BLOCKING client");
        }
        if (gates.isRaised(Gates.Stage.BUSY)) {
            if (!options.contains(Option.NOSAVE)) {
                throw new CommandError(
                        "BUSY Redis is busy running a script. You can only call SCRIPT KILL or SHUTDOWN NOSAVE.");
            }
            // No tick would come to end a wait for replicas.
            options.add(Option.NOW);
        }
        if (!shutdown.request(options)) {
            throw failure();
        }
        if (shutdown.isWaiting() && call.mayBlock()) {
            Wait wait = new Wait(call.client());
            blockedClients.suspend(call, BlockedClients.NO_DEADLINE, wait);
            shutdown.ifAbandoned(wait::fail);
        }
    }

    private static CommandError failure() {
        return CommandError.of("Errors trying to SHUTDOWN. Check logs.");
    }

    private final class Wait implements BlockedState {
        private final Client client;
        private boolean over;

        Wait(Client client) {
            this.client = client;
        }

        void fail() {
            if (!over) {
                blockedClients.fail(client, failure());
            }
        }

        @Override
        public void timeOut(ReplyWriter reply) {
            reply.error(failure().reply());
        }

        @Override
        public void ended() {
            over = true;
        }

        @Override
        public boolean isInterruptible() {
            return false;
        }
    }
}

package dev.tazza.script;

import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.Call;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Gates;
import dev.tazza.engine.Journal;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.Scheduler;
import dev.tazza.resp.CommandError;
import dev.tazza.script.lua.LuaError;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches the running script: lets other clients be heard once it has run for long, and ends it on request. */
public final class ScriptWatchdog {
    /** A script as it runs. */
    public static final class Run {
        final Call call;
        final Script script;
        boolean wrote;

        private final long startNanos = System.nanoTime();
        private boolean busy;
        private boolean killed;

        private Run(Call call, Script script) {
            this.call = call;
            this.script = script;
        }

        public Call call() {
            return call;
        }

        public Script script() {
            return script;
        }

        public long elapsedMillis() {
            return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos);
        }

        public CommandError busyError() {
            return new CommandError("BUSY Redis is busy running a script. You can only call " + script.kind()
                    + " KILL or SHUTDOWN NOSAVE.");
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(ScriptWatchdog.class);
    /** The longest that a script may keep an embedded server from closing. */
    private static final long LAST_WAIT_MILLIS = 5000;

    private final Gates gates;
    private final Scheduler scheduler;
    private final Lifecycle lifecycle;
    private final Journal journal;
    private final NumberSetting thresholdMillis;
    private @Nullable Run running;

    public ScriptWatchdog(
            Gates gates, Scheduler scheduler, Lifecycle lifecycle, Journal journal, NumberSetting thresholdMillis) {
        this.gates = gates;
        this.scheduler = scheduler;
        this.lifecycle = lifecycle;
        this.journal = journal;
        this.thresholdMillis = thresholdMillis;
    }

    public @Nullable Run running() {
        return running;
    }

    /** Makes the running script fail at its next checkpoint, unless that would leave its work half done. */
    public void kill(Script.Kind kind) {
        Run run = running;
        if (run == null) {
            throw new CommandError("NOTBUSY No scripts in execution right now.");
        }
        if (run.call.client().isReplaying()) {
            throw new CommandError("UNKILLABLE The busy script was sent by a master instance in the context of "
                    + "replication and cannot be killed.");
        }
        if (run.wrote) {
            throw new CommandError("UNKILLABLE Sorry the script already executed write commands against the dataset. "
                    + "You can either wait the script termination or kill the server in a hard way using the "
                    + "SHUTDOWN NOSAVE command.");
        }
        if (run.script.kind() != kind) {
            throw run.busyError();
        }
        run.killed = true;
    }

    Run begin(Call call, Script script) {
        running = new Run(call, script);
        return running;
    }

    void end(Run run) {
        running = null;
        // After a shutdown the gate stays up, so that nobody sees what the script left unfinished.
        if (run.busy && !lifecycle.isStopped()) {
            gates.lower(Gates.Stage.BUSY);
        }
    }

    /** Called every few thousand instructions. */
    void checkpoint() {
        Run run = running;
        if (run == null) {
            return;
        }
        if (!run.busy && thresholdMillis.get() > 0 && run.elapsedMillis() >= thresholdMillis.get()) {
            LOG.warn(
                    "Slow script detected: still in execution after {} milliseconds. "
                            + "You can try killing the script using the {} KILL command. Script name is: {}.",
                    run.elapsedMillis(),
                    run.script.kind(),
                    run.script.name());
            turnOthersAway(run);
        }
        if (run.busy) {
            scheduler.serveClientsMeanwhile();
        }
        if (lifecycle.isAbandoned() && (run.busy || run.elapsedMillis() >= LAST_WAIT_MILLIS)) {
            LOG.warn("Stopping in the middle of a script, and so without a snapshot.");
            lifecycle.stop();
        }
        if (lifecycle.isStopped()) {
            turnOthersAway(run);
            journal.discard();
            throw LuaError.fatal("Script ended by the shutdown of the server");
        }
        if (run.killed) {
            LOG.info("Lua script killed by user with {} KILL.", run.script.kind());
            throw LuaError.fatal("Script killed by user with SCRIPT KILL...");
        }
    }

    private void turnOthersAway(Run run) {
        run.busy = true;
        gates.raise(Gates.Stage.BUSY, call -> {
            if (!call.command().has(Flag.ALLOW_BUSY)) {
                throw run.busyError();
            }
            return true;
        });
    }
}

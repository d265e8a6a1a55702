package dev.tazza.command.info;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.NO_SCRIPT;

import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.engine.Observers;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.report.HotKeySession;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.resp.CommandError;
import java.time.InstantSource;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** HOTKEYS. Commands are watched only between START and STOP. */
public final class HotKeysCommands implements CommandFamily {
    private final Observers observers;
    private final CommandRunner runner;
    private final InstantSource clock;
    private final RandomGenerator random;
    private HotKeySlots slots = HotKeySlots.STANDALONE;
    private @Nullable HotKeysRun run;

    public HotKeysCommands(
            Observers observers,
            CommandRunner runner,
            Scheduler scheduler,
            InstantSource clock,
            RandomGenerator random) {
        this.observers = observers;
        this.runner = runner;
        this.clock = clock;
        this.random = random;
        scheduler.everyTick(this::stopIfDue);
    }

    public void useSlots(HotKeySlots ofCluster) {
        slots = ofCluster;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(container("hotkeys").since("8.6.0").summary("Finds the keys that take the most time or traffic."));
        table.add(subcommand("start", this::start)
                .arity(-2)
                .syntax("METRICS count:integer [CPU] [NET] [COUNT k:integer] [DURATION seconds:integer]"
                        + " [SAMPLE ratio:integer] [SLOTS count:integer slot:integer [slot:integer ...]]")
                .summary("Begins to attribute the cost of commands to their keys."));
        table.add(subcommand("stop", this::stop).summary("Ends the tracking and keeps its results."));
        table.add(subcommand("get", this::get)
                .tips("nondeterministic_output", "request_policy:special", "response_policy:special")
                .summary("Returns the costliest keys of the current or last tracking."));
        table.add(subcommand("reset", this::reset).summary("Drops the results of a tracking that has ended."));
        table.add(CommandTable.help("hotkeys").since("8.6.1"));
    }

    /** Of the current or last run. */
    public @Nullable HotKeySession session() {
        return run == null ? null : run.session;
    }

    public void describe(InfoSections.Fields fields) {
        if (run != null) {
            fields.put("hotkeys-tracking-active", run.isActive())
                    .put("hotkeys-cmd-cpu-time", TimeUnit.NANOSECONDS.toMillis(run.session.ownNanos()));
        }
    }

    private static Declaration subcommand(String name, Command.Handler handler) {
        return command("hotkeys|" + name, handler)
                .arity(2)
                .flags(ADMIN, NO_SCRIPT)
                .tips("request_policy:special")
                .since("8.6.0");
    }

    private void start(Call call) {
        if (run != null && run.isActive()) {
            throw CommandError.of("hotkey tracking session already in progress");
        }
        HotKeysRequest request = new HotKeysRequest(call.argumentsFrom(2), slots);
        run = new HotKeysRun(request, new HotKeySession(request.options(), runner, random), clock.millis());
        observers.add(run.session);
        call.reply().ok();
    }

    private void stop(Call call) {
        if (run != null && run.isActive()) {
            end(run);
            call.reply().ok();
        } else {
            call.reply().nil();
        }
    }

    private void get(Call call) {
        if (run == null) {
            call.reply().nil();
        } else {
            // One report in an array, so that a proxy can join those of several nodes.
            call.reply().array(1);
            run.report(call.reply(), slots.served(), clock.millis());
        }
    }

    private void reset(Call call) {
        if (run != null && run.isActive()) {
            throw CommandError.of("hotkey tracking session in progress, stop tracking first");
        }
        run = null;
        call.reply().ok();
    }

    private void stopIfDue() {
        if (run != null && run.isActive() && run.isDue(clock.millis())) {
            end(run);
        }
    }

    private void end(HotKeysRun active) {
        observers.remove(active.session);
        active.end(clock.millis());
    }
}

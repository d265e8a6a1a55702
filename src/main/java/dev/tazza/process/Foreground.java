package dev.tazza.process;

import dev.tazza.config.Settings;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.StartupException;
import dev.tazza.engine.Version;
import dev.tazza.process.warmup.WarmUp;
import dev.tazza.wiring.Core;
import dev.tazza.wiring.Features;
import java.time.InstantSource;
import java.util.function.IntConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a server in this process, and passes it the process's signals. */
public final class Foreground {
    private final Logger log = LoggerFactory.getLogger(Foreground.class);
    private final Settings settings;
    private final Core core;

    private Foreground(Settings settings) {
        this.settings = settings;
        log.info(
                "Tazza {} is starting, compatible with Redis {}. PID: {}",
                Version.TAZZA,
                Version.REDIS,
                ProcessHandle.current().pid());
        core = new Core(settings, InstantSource.system());
        Features.install(core);
        core.scheduler.everyTick(new HeapTrimmer(core)::tick);
        core.lifecycle.onStart(Lifecycle.Phase.WRITE_PID_FILE, () -> StartupReport.log(core));
    }

    /** Runs a server until it stops, and returns the exit status. {@code whenReady} is given its port. */
    public static int serve(Settings settings, IntConsumer whenReady) {
        Logging.install(settings);
        return new Foreground(settings).run(whenReady);
    }

    private int run(IntConsumer whenReady) {
        Signals.handle("TERM", () -> core.lifecycle.signal(Lifecycle.Signal.TERMINATE));
        Signals.handle("INT", this::interrupt);
        // The JVM would exit on a hang-up without saving. Redis ignores it.
        Signals.handle("HUP", () -> {});
        try {
            core.executor.start();
        } catch (StartupException e) {
            String cause = String.valueOf(e.getMessage());
            log.error("{}", cause);
            if (!settings.general.logfile.isEmpty() || !log.isErrorEnabled() || Daemon.isThisProcess()) {
                System.err.println(Logging.printable(cause));
            }
            return 1;
        }
        SystemdNotifier.ready(settings.general.supervised.get());
        whenReady.accept(core.listeners.port());
        if (settings.general.warmUp.get()) {
            WarmUp.begin(core.stats);
        }
        return core.executor.awaitStop() ? 0 : 1;
    }

    /** A second Ctrl-C is the way out of a shutdown that a slow disk or a long command holds up. */
    private void interrupt() {
        if (core.lifecycle.isSignalled()) {
            log.warn("You insist... exiting now.");
            System.exit(1);
        }
        core.lifecycle.signal(Lifecycle.Signal.INTERRUPT);
    }
}

package dev.tazza;

import dev.tazza.config.FileErrors;
import dev.tazza.config.InvalidSettingException;
import dev.tazza.config.ServerArguments;
import dev.tazza.config.Settings;
import dev.tazza.engine.BareLogback;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.StartupException;
import dev.tazza.engine.Version;
import dev.tazza.net.Preloading;
import java.io.IOException;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server as a process. It takes the arguments of redis-server. */
public final class Main {
    private static final Set<String> QUESTIONS = Set.of("-h", "--help", "-v", "--version");

    /** Each may be overridden with -D. An embedded server leaves these to its host. */
    private static final Map<String, String> LIBRARY_PROPERTIES = Map.of(
            "slf4j.provider", BareLogback.class.getName(),
            "slf4j.internal.verbosity", "WARN",
            "io.netty.leakDetection.level", "disabled",
            // Looking for the flight recorder and for a MAC address would both delay the start.
            "io.netty.jfr.enabled", "false",
            "io.netty.machineId", "00:00:00:00:00:00");

    static {
        LIBRARY_PROPERTIES.forEach(System.getProperties()::putIfAbsent);
    }

    private final Logger log = LoggerFactory.getLogger(Main.class);
    private final Settings settings;
    private final TazzaServer server;

    private Main(Settings settings) {
        this.settings = settings;
        log.info(
                "Tazza {} is starting, compatible with Redis {}. PID: {}",
                Version.TAZZA,
                Version.REDIS,
                ProcessHandle.current().pid());
        server = new TazzaServer(settings, InstantSource.system());
    }

    /** Ends the JVM when the server stops. To run one inside a program, use {@link TazzaServer}. */
    public static void main(String[] args) {
        System.exit(args.length > 0 && QUESTIONS.contains(args[0]) ? Usage.answer(args[0]) : serve(List.of(args)));
    }

    /** Runs a server until it stops, and returns the exit status. {@code whenReady} is given its port. */
    static int serve(Settings settings, IntConsumer whenReady) {
        Logging.install(settings);
        return new Main(settings).run(whenReady);
    }

    private static int serve(List<String> arguments) {
        Preloading.begin();
        try {
            RecordedInput input = new RecordedInput(System.in);
            String defaults = Objects.requireNonNullElse(System.getenv(ServerArguments.DEFAULTS_VARIABLE), "");
            Settings settings = ServerArguments.read(defaults, arguments, input);
            if (!settings.general.daemonize.get()) {
                return serve(settings, port -> {});
            }
            return Daemon.isThisProcess() ? Daemon.serve(settings) : Daemon.spawn(arguments, input.bytesRead());
        } catch (InvalidSettingException e) {
            System.err.println("FATAL CONFIG FILE ERROR: " + Logging.printable(e.reason()));
            return 1;
        } catch (IOException e) {
            System.err.println("Can't start in the background: " + Logging.printable(FileErrors.describe(e)));
            return 1;
        }
    }

    private int run(IntConsumer whenReady) {
        Signals.handle("TERM", () -> server.signal(Lifecycle.Signal.TERMINATE));
        Signals.handle("INT", this::interrupt);
        // The JVM would exit on a hang-up without saving. Redis ignores it.
        Signals.handle("HUP", () -> {});
        try {
            server.start();
        } catch (StartupException e) {
            String cause = String.valueOf(e.getMessage());
            log.error("{}", cause);
            if (!settings.general.logfile.isEmpty() || !log.isErrorEnabled() || Daemon.isThisProcess()) {
                System.err.println(Logging.printable(cause));
            }
            return 1;
        }
        whenReady.accept(server.port());
        return server.awaitStop() ? 0 : 1;
    }

    /** A second Ctrl-C is the way out of a shutdown that a slow disk or a long command holds up. */
    private void interrupt() {
        if (server.isSignalled()) {
            log.warn("You insist... exiting now.");
            System.exit(1);
        }
        server.signal(Lifecycle.Signal.INTERRUPT);
    }
}

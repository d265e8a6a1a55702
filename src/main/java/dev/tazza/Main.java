package dev.tazza;

import dev.tazza.config.InvalidSettingException;
import dev.tazza.config.ServerArguments;
import dev.tazza.config.Settings;
import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.StartupException;
import dev.tazza.engine.Version;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server as a process. It takes the arguments of redis-server. */
public final class Main {
    private static final Set<String> QUESTIONS = Set.of("-h", "--help", "-v", "--version");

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

    public static void main(String[] args) {
        System.exit(args.length > 0 && QUESTIONS.contains(args[0]) ? Usage.answer(args[0]) : serve(List.of(args)));
    }

    private static int serve(List<String> arguments) {
        try {
            Settings settings = ServerArguments.read(arguments, System.in);
            Logging.install(settings);
            return new Main(settings).run();
        } catch (InvalidSettingException e) {
            System.err.println("FATAL CONFIG FILE ERROR: " + Logging.printable(e.reason()));
            return 1;
        }
    }

    private int run() {
        Signals.handle("TERM", () -> server.signal(Lifecycle.Signal.TERMINATE));
        Signals.handle("INT", () -> server.signal(Lifecycle.Signal.INTERRUPT));
        // The JVM would exit on a hang-up without saving. Redis ignores it.
        Signals.handle("HUP", () -> {});
        try {
            server.start();
        } catch (StartupException e) {
            String cause = String.valueOf(e.getMessage());
            log.error("{}", cause);
            if (!settings.general.logfile.isEmpty() || !log.isErrorEnabled()) {
                System.err.println(Logging.printable(cause));
            }
            return 1;
        }
        return server.awaitStop() ? 0 : 1;
    }
}

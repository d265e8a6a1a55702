package dev.tazza;

import dev.tazza.config.Settings;
import dev.tazza.config.file.ServerArguments;
import dev.tazza.config.type.FileErrors;
import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.net.Preloading;
import dev.tazza.process.Daemon;
import dev.tazza.process.Foreground;
import dev.tazza.process.LibraryProperties;
import dev.tazza.process.Logging;
import dev.tazza.process.RecordedInput;
import dev.tazza.process.Usage;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** The server as a process. It takes the arguments of redis-server. */
public final class Main {
    private static final Set<String> QUESTIONS = Set.of("-h", "--help", "-v", "--version");

    /** Ends the JVM when the server stops. To run one inside a program, use {@link TazzaServer}. */
    public static void main(String[] args) {
        LibraryProperties.apply();
        System.exit(args.length > 0 && QUESTIONS.contains(args[0]) ? Usage.answer(args[0]) : serve(List.of(args)));
    }

    private static int serve(List<String> arguments) {
        Preloading.begin();
        try {
            RecordedInput input = new RecordedInput(System.in);
            String defaults = Objects.requireNonNullElse(System.getenv(ServerArguments.DEFAULTS_VARIABLE), "");
            Settings settings = ServerArguments.read(defaults, arguments, input);
            if (!settings.general.daemonize.get()) {
                return Foreground.serve(settings, port -> {});
            }
            return Daemon.isThisProcess()
                    ? Daemon.serve(settings)
                    : Daemon.spawn(Main.class, arguments, input.bytesRead());
        } catch (InvalidSettingException e) {
            System.err.println("FATAL CONFIG FILE ERROR: " + Logging.printable(e.reason()));
            return 1;
        } catch (IOException e) {
            System.err.println("Can't start in the background: " + Logging.printable(FileErrors.describe(e)));
            return 1;
        }
    }
}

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
import dev.tazza.process.RawArguments;
import dev.tazza.process.RecordedInput;
import dev.tazza.process.Usage;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/** The server as a process. It takes the arguments of redis-server. */
public final class Main {

    /** Ends the JVM when the server stops. To run one inside a program, use {@link TazzaServer}. */
    public static void main(String[] args) {
        LibraryProperties.apply();
        System.exit(run(List.of(args)));
    }

    private static int run(List<String> words) {
        try {
            ServerArguments arguments = new ServerArguments(RawArguments.of(words));
            String question = arguments.question();
            if (question != null) {
                return Usage.answer(question);
            }
            Preloading.begin();
            RecordedInput input = new RecordedInput(System.in);
            String defaults = Objects.requireNonNullElse(System.getenv(ServerArguments.DEFAULTS_VARIABLE), "");
            Settings settings = arguments.read(defaults, input);
            settings.general.dir.requireSpelledRight();
            if (!settings.general.daemonize.get()
                    || settings.general.supervised.get().isBySystemd()) {
                return Foreground.serve(settings, port -> {});
            }
            return Daemon.isThisProcess()
                    ? Daemon.serve(settings)
                    : Daemon.spawn(Main.class, arguments.forAnotherProcess(), input.bytesRead());
        } catch (InvalidSettingException e) {
            System.err.println("FATAL CONFIG FILE ERROR: " + Logging.printable(e.reason()));
            return 1;
        } catch (IOException e) {
            System.err.println("Can't start in the background: " + Logging.printable(FileErrors.describe(e)));
            return 1;
        }
    }
}

package dev.tazza.process;

import dev.tazza.config.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * {@code daemonize yes}. A JVM cannot fork, so it starts a second one with the same flags and arguments, and exits once
 * that takes commands. Until then the second one's standard error is a pipe to the first, which passes on why a start
 * failed.
 */
public final class Daemon {
    private static final String PROPERTY = "tazza.daemon";
    private static final String DEFAULT_PID_FILE = "/var/run/redis.pid";
    /** Puts a program in a session of its own, out of reach of the terminal's signals. macOS has none. */
    private static final Path SETSID = Path.of("/usr/bin/setsid");
    /** The last byte on the pipe after a good start. No message holds it. */
    private static final int READY = 0;

    private Daemon() {}

    public static boolean isThisProcess() {
        return Boolean.getBoolean(PROPERTY);
    }

    /** The first process's part. {@code input} is what it read from standard input. Returns its exit status. */
    public static int spawn(Class<?> main, List<String> arguments, byte[] input) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(command(main, arguments)).redirectOutput(ProcessBuilder.Redirect.DISCARD);
        // The JVM's flags already include these.
        builder.environment().keySet().removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
        Process daemon = builder.start();
        try (OutputStream standardInput = daemon.getOutputStream()) {
            standardInput.write(input);
        }
        try (InputStream errors = daemon.getErrorStream()) {
            int next;
            while ((next = errors.read()) > READY) {
                System.err.write(next);
            }
            System.err.flush();
            return next == READY ? 0 : 1;
        }
    }

    /** The second process's part. Returns its exit status. */
    public static int serve(Settings settings) {
        if (settings.general.pidfile.isEmpty()) {
            settings.set("pidfile", DEFAULT_PID_FILE);
        }
        return Foreground.serve(settings, port -> {
            System.err.write(READY);
            System.err.close();
        });
    }

    private static List<String> command(Class<?> main, List<String> arguments) {
        List<String> command = new ArrayList<>();
        if (Files.isExecutable(SETSID)) {
            command.add(SETSID.toString());
        }
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.add("-D" + PROPERTY + "=true");
        String classPath = System.getProperty("java.class.path");
        // Only -jar reads the manifest, which is what allows native code without a warning.
        boolean oneJar = Files.isRegularFile(Path.of(classPath));
        command.addAll(oneJar ? List.of("-jar", classPath) : List.of("-cp", classPath, main.getName()));
        command.addAll(arguments);
        return command;
    }
}

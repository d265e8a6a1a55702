package dev.tazza.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A real Redis or Valkey, or Tazza, as a process on a loopback port, working in a directory of the test's. */
public final class ServerProcess implements AutoCloseable {
    private static final int FIRST_PORT = 15_000;
    private static final int PORTS = 17_000;

    /** It starts anywhere, so that two test runs on one machine seldom meet. */
    private static final AtomicInteger PORT_TURN =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(PORTS));

    private final List<String> command;
    private final Path directory;
    private final Path log;
    private final int port = freePort();
    private final List<Cli> clients = new ArrayList<>();
    private Process process;

    private ServerProcess(List<String> program, Path directory, String... arguments) {
        this.directory = directory;
        log = directory.resolve("server-" + port + ".log");
        command = new ArrayList<>(program);
        command.addAll(List.of(
                "--port",
                Integer.toString(port),
                "--bind",
                "127.0.0.1",
                "--save",
                "",
                "--enable-debug-command",
                "yes"));
        command.addAll(List.of(arguments));
        start();
    }

    /** Redis 8.8.0, or the server that the environment variable TAZZA_ORACLE names. */
    public static ServerProcess redis(Path directory, String... arguments) {
        String chosen = System.getenv("TAZZA_ORACLE");
        return new ServerProcess(
                List.of(chosen != null ? chosen : Programs.require("redis-server")), directory, arguments);
    }

    /** Valkey 9.1.0. */
    public static ServerProcess valkey(Path directory, String... arguments) {
        return new ServerProcess(List.of(Programs.require("valkey-server")), directory, arguments);
    }

    /** The redis-server on the path, taken to be 7.0, for tests of going back to an older server. */
    public static ServerProcess oldRedis(Path directory, String... arguments) {
        return new ServerProcess(List.of(Programs.requireOnPath("redis-server")), directory, arguments);
    }

    public static ServerProcess tazza(Path directory, String... arguments) {
        return tazza(List.of(), directory, arguments);
    }

    public static ServerProcess tazza(List<String> jvmFlags, Path directory, String... arguments) {
        return new ServerProcess(
                tazzaCommand(jvmFlags),
                directory,
                Stream.concat(Stream.of("--io-threads", TestServer.IO_THREADS, "--warm-up", "no"), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    /** Whatever {@code program} starts, such as Tazza under a launcher. */
    public static ServerProcess of(List<String> program, Path directory, String... arguments) {
        return new ServerProcess(program, directory, arguments);
    }

    /** The command line that runs Tazza from the test's own class path. */
    public static List<String> tazzaCommand(List<String> jvmFlags) {
        List<String> java = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-XX:TieredStopAtLevel=1"));
        // The jar's manifest grants this; without it, JDK 25 warns.
        java.add("--enable-native-access=ALL-UNNAMED");
        java.addAll(jvmFlags);
        java.addAll(List.of("-cp", System.getProperty("java.class.path"), "dev.tazza.Main"));
        return java;
    }

    /**
     * A free port below the range that the system hands to clients, so that none of them takes it meanwhile. Ports are
     * given in turn, because the last one may not have been bound yet.
     */
    public static int freePort() {
        while (true) {
            try (ServerSocket probe = new ServerSocket(
                    FIRST_PORT + PORT_TURN.getAndIncrement() % PORTS, 1, InetAddress.getLoopbackAddress())) {
                return probe.getLocalPort();
            } catch (BindException taken) {
                // Try the next.
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Starts the process, again if it has ended, and waits until it is ready. */
    public void start() {
        try {
            process = new ProcessBuilder(command)
                    .directory(directory.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Await.until("the server to start", () -> !process.isAlive() || log().contains("Ready to accept connections"));
        assertTrue(process.isAlive(), this::log);
    }

    public int port() {
        return port;
    }

    public long pid() {
        return process.pid();
    }

    public Cli connect() {
        Cli cli = new Cli(port);
        clients.add(cli);
        return cli;
    }

    public String log() {
        try {
            return Files.readString(log, ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends SIGTERM and returns the exit status. */
    public int terminate() {
        process.destroy();
        return awaitExit();
    }

    public int awaitExit() {
        Await.until("the server to exit", () -> !process.isAlive());
        return process.exitValue();
    }

    /** Sends SIGKILL. */
    public void kill() {
        process.destroyForcibly();
        awaitExit();
    }

    @Override
    public void close() {
        clients.forEach(Cli::close);
        kill();
    }
}

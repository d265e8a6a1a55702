package dev.tazza;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.config.Settings;
import dev.tazza.config.file.ServerArguments;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Link;
import dev.tazza.engine.Version;
import dev.tazza.process.Logging;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import dev.tazza.wiring.Core;
import dev.tazza.wiring.Features;
import io.netty.buffer.ByteBufAllocator;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
    @TempDir
    Path directory;

    @ParameterizedTest(name = "NIO: {0}")
    @ValueSource(booleans = {false, true})
    void listensMovesAndCleansUp(boolean nio) throws IOException {
        Path socket = directory.resolve("t.sock");
        Path pidFile = directory.resolve("t.pid");
        try (ServerProcess server = ServerProcess.tazza(
                List.of("-Dio.netty.transport.noNative=" + nio),
                directory,
                "--unixsocket",
                "t.sock",
                "--unixsocketgroup",
                Files.readAttributes(directory, PosixFileAttributes.class)
                        .group()
                        .getName(),
                "--unixsocketperm",
                "660",
                "--pidfile",
                "t.pid",
                "--loglevel",
                "verbose")) {
            assertTrue(
                    server.log().matches("(?s).* PID: " + server.pid() + ".*Server initialized.*Ready to accept.*"),
                    server.log());
            assertEquals(server.pid() + "\n", Files.readString(pidFile));
            assertEquals("rw-rw----", PosixFilePermissions.toString(Files.getPosixFilePermissions(socket)));
            assertTrue(
                    Programs.output("redis-cli", "-s", socket, "CLIENT", "INFO").contains("t.sock:0"));

            Cli cli = server.connect();
            cli.run("CONFIG SET bind '127.0.0.1 -::1'");
            cli.expectError(
                    "CONFIG SET bind 999.1.1.1",
                    "ERR CONFIG SET failed (possibly related to argument 'bind') - Failed to bind");
            server.connect().expect("PING", "PONG");
            cli.run("CONFIG SET bind '* -::*'");
            server.connect().expect("PING", "PONG");
            int moved = ServerProcess.freePort();
            cli.run("CONFIG SET bind 127.0.0.1 port " + moved);
            assertEquals("name=tcp,bind=127.0.0.1,port=" + moved, cli.info("listener0"));
            assertEquals(
                    "PONG", Programs.output("redis-cli", "-p", moved, "PING").strip());

            assertEquals(0, server.terminate());
            assertFalse(Files.exists(socket) || Files.exists(pidFile));
        }
    }

    @Test
    void theStartSaysWhereTheServerIsAndThatAnyoneMayEnter() throws IOException {
        try (ServerProcess server = ServerProcess.tazza(directory, "--protected-mode", "no", "--bind", "127.0.0.1")) {
            for (String part : List.of(
                    "Listening on port " + server.port(),
                    "Data directory: " + directory.toRealPath(),
                    "Memory ceiling: ",
                    "There is no password")) {
                assertTrue(server.log().contains(part), server.log());
            }
        }
    }

    @Test
    void usersAndRenamedCommandsOutliveARewrite() throws IOException {
        Path file =
                Files.writeString(directory.resolve("t.conf"), "rename-command flushall wipe\nuser u on >p +wrong\n");
        assertTrue(failedStart(file.toString(), "--port", "0", "--unixsocket", "s")
                .contains("t.conf:2: Error in user declaration 'u'"));
        Files.writeString(file, "save ''\nrename-command flushall wipe\nuser u on >p +flushall\n");
        for (String command : List.of("CONFIG REWRITE", "PING")) {
            Settings settings = ServerArguments.read(
                    List.of(file.toString(), "--bind", "127.0.0.1", "--port", "0"), InputStream.nullInputStream());
            settings.launch.takeAnyFreePort();
            try (TazzaServer server = TazzaServer.start(new Core(settings, InstantSource.system()))) {
                try (Cli cli = new Cli(server.port())) {
                    cli.run("ACL SETUSER u ~\"'\"", command, "AUTH u p", "WIPE");
                    cli.expectError("FLUSHALL", "ERR unknown command");
                }
                try (Cli cli = new Cli(server.port())) {
                    cli.expect("COMMAND INFO flushall", Cli.list((Object) null));
                    cli.expect("COMMAND DOCS flushall", List.of());
                    assertEquals(
                            "flushall",
                            cli.call("COMMAND INFO wipe").item(0).item(0).text());
                    assertEquals(
                            "flushall",
                            cli.call("LATENCY HISTOGRAM wipe").item(0).text());
                }
            }
        }
        assertFalse(Files.readString(file).contains(">p"));
    }

    @Test
    void aTakenPortIsOneClearLine() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String output = failedStart(
                    "--bind", "127.0.0.1", "--loglevel", "warning", "--port", Integer.toString(taken.getLocalPort()));
            assertEquals(1, output.lines().count(), output);
            assertTrue(output.contains("Failed listening on port " + taken.getLocalPort()), output);
        }
    }

    @Test
    void helpAndVersion() {
        assertTrue(run("--help").output().startsWith("Usage: tazza-server"));
        assertTrue(run("--version").output().startsWith("Tazza server v=" + Version.REDIS + " tazza=" + Version.TAZZA));
    }

    /** The shell spells the bytes, since this JVM's own locale may not. The start fails only to show them. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void anArgumentKeepsBytesThatTheLocaleCannotDecode() {
        List<String> command =
                new ArrayList<>(List.of("sh", "-c", "exec \"$@\" --port \"$(printf 'p\\303\\244')\"", "sh"));
        command.addAll(ServerProcess.tazzaCommand(List.of()));
        ProcessBuilder program = new ProcessBuilder(command).directory(directory.toFile());
        program.environment().put("LC_ALL", "C");
        String output = Programs.run(program, "").output();
        assertTrue(output.contains("'port \"p\\xc3\\xa4\"'"), output);
    }

    @Test
    void aMessageCannotForgeALogLine() {
        assertEquals("a\\x0a1:M \\x1b[2J \u00e9", Logging.printable("a\n1:M \033[2J \u00e9"));
    }

    @Test
    void protectedModeTurnsAwayOtherMachinesUntilThereIsAPassword() {
        Core core = new Core(new Settings(), InstantSource.system());
        Features.install(core);
        Link.Ends remote = new Link.Ends("192.0.2.1:1", "192.0.2.2:6379", false, false, false, -1);
        Link link = (Link) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Link.class},
                (self, method, arguments) -> method.getName().equals("ends") ? remote : null);
        assertTrue(core.clients
                .connect(Client.Kind.NORMAL, link, ByteBufAllocator.DEFAULT::buffer)
                .is(ClientFlag.CLOSING));
        core.settings.security.requirepass.change("secret");
        assertFalse(core.clients
                .connect(Client.Kind.NORMAL, link, ByteBufAllocator.DEFAULT::buffer)
                .is(ClientFlag.CLOSING));
    }

    private String failedStart(String... arguments) {
        Programs.Outcome outcome = run(arguments);
        assertEquals(1, outcome.status(), outcome.output());
        return outcome.output();
    }

    /** In the C locale, where the JVM takes arguments and file names as ASCII. */
    private Programs.Outcome run(String... arguments) {
        List<String> command = new ArrayList<>(ServerProcess.tazzaCommand(List.of()));
        command.addAll(List.of(arguments));
        ProcessBuilder program = new ProcessBuilder(command).directory(directory.toFile());
        program.environment().put("LC_ALL", "C");
        return Programs.run(program, "");
    }
}

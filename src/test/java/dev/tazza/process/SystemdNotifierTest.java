package dev.tazza.process;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class SystemdNotifierTest {
    /** Stands in for systemd, in Python because the JDK has no Unix datagram sockets. */
    private static final String SUPERVISOR = """
            import os, socket, subprocess, sys
            address, port, *command = sys.argv[1:]
            notices = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
            notices.bind(address.replace('@', chr(0), 1))
            notices.settimeout(120)
            with subprocess.Popen(command, env=dict(os.environ, NOTIFY_SOCKET=address), stdout=subprocess.DEVNULL) as server:
                try:
                    print(notices.recv(99).decode().splitlines()[-1])
                    client = socket.create_connection(('127.0.0.1', int(port)))
                    client.sendall(b'INFO server\\r\\nQUIT\\r\\n')
                    print(f'process_id:{server.pid}' in client.makefile().read())
                finally:
                    server.kill()
            """;

    @ParameterizedTest
    @ValueSource(strings = {"", "@"})
    void theProcessThatSystemdStartedSaysWhenItIsReady(String namespace, @TempDir Path directory) {
        String port = Integer.toString(ServerProcess.freePort());
        List<String> arguments = new ArrayList<>(List.of("-c", SUPERVISOR, namespace + directory.resolve("n"), port));
        arguments.addAll(ServerProcess.tazzaCommand(List.of()));
        arguments.addAll(List.of("--port", port, "--bind", "127.0.0.1", "--dir", directory.toString()));
        arguments.addAll(List.of("--supervised", "auto", "--daemonize", "yes"));
        assertEquals("READY=1\nTrue\n", Programs.output("python3", arguments.toArray()));
    }
}

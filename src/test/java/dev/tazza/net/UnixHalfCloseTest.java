package dev.tazza.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnixHalfCloseTest {
    @ParameterizedTest
    @ValueSource(strings = {"1", "2"})
    void repliesArriveWithoutANativeTransport(String ioThreads, @TempDir Path directory) throws IOException {
        Path file = directory.resolve("s");
        int beyondTheSocketBuffers = 4 << 20;
        try (ServerProcess server = ServerProcess.tazza(
                        List.of("-Dio.netty.transport.noNative=true"),
                        directory,
                        "--unixsocket",
                        file.toString(),
                        "--io-threads",
                        ioThreads);
                SocketChannel socket = SocketChannel.open(UnixDomainSocketAddress.of(file))) {
            Cli cli = server.connect();
            cli.call("SETRANGE big", beyondTheSocketBuffers - 1, "x");
            socket.write(ISO_8859_1.encode("GET big\r\nECHO last\r\n"));
            socket.shutdownOutput();
            String replies = new String(Channels.newInputStream(socket).readAllBytes(), ISO_8859_1);
            assertEquals("$4194304\r\nx\r\n$4\r\nlast\r\n", replies.replace("\0", ""));
            assertEquals(
                    beyondTheSocketBuffers - 1,
                    replies.chars().filter(c -> c == 0).count());
            cli.awaitInfo("connected_clients", 1);
        }
    }
}

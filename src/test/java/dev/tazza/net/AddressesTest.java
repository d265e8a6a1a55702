package dev.tazza.net;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.TestServer;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.Socket;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** Real clients on addresses other than 127.0.0.1, where the machine has them. */
class AddressesTest {
    @Test
    void anIpv6LoopbackClientPassesProtectedMode() throws IOException {
        InetAddress loopback = NetUtil.LOCALHOST6;
        Assumptions.assumeTrue(NetworkInterface.getByInetAddress(loopback) != null, "this machine has no ::1");
        try (TestServer server = new TestServer("bind 127.0.0.1 ::1", "protected-mode yes");
                Cli cli = new Cli(new Socket(loopback, server.port()))) {
            String info = cli.call("CLIENT INFO").text();
            String address = "[::1]:" + cli.socket().getLocalPort();
            assertTrue(info.contains(" addr=" + address + " laddr=[::1]:" + server.port() + " "), info);
            server.connect().expect("CLIENT KILL ADDR " + address, 1);
            cli.expectClosed();
        }
    }

    /** The server stays on loopback. Only the client's end takes another of this machine's addresses. */
    @Test
    void protectedModeTurnsAwayAnotherAddressUntilThereIsAPassword() throws IOException {
        Optional<InetAddress> outward = NetworkInterface.networkInterfaces()
                .flatMap(NetworkInterface::inetAddresses)
                .filter(address -> address instanceof Inet4Address && !address.isLoopbackAddress())
                .findFirst();
        Assumptions.assumeTrue(outward.isPresent(), "this machine has only loopback");
        InetAddress loopback = NetUtil.LOCALHOST4;
        try (TestServer server = new TestServer("protected-mode yes")) {
            try (Cli refused = new Cli(new Socket(loopback, server.port(), outward.get(), 0))) {
                assertTrue(refused.read().text().startsWith("DENIED Redis is running in protected mode"));
                refused.expectClosed();
            }
            server.connect().run("CONFIG SET requirepass secret");
            try (Cli admitted = new Cli(new Socket(loopback, server.port(), outward.get(), 0))) {
                admitted.expectError("PING", "NOAUTH");
                admitted.expect("AUTH secret", "OK");
            }
        }
    }
}

package dev.tazza.net;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VanishingClientTest {
    @ParameterizedTest(name = "io-threads {0}")
    @ValueSource(ints = {1, 2})
    void oneThatBlocksInThePacketOfItsAuthTakesNoElementWithIt(int ioThreads) {
        try (TestServer server = new TestServer("requirepass secret", "io-threads " + ioThreads)) {
            Cli producer = server.connect();
            producer.run("AUTH secret");
            try (Cli worker = server.connect()) {
                worker.sendRaw("AUTH secret\r\nBLPOP jobs 0\r\n");
                worker.expectNext("OK");
                producer.awaitInfo("blocked_clients", 1);
            }
            producer.awaitInfo("blocked_clients", 0);
            producer.run("RPUSH jobs one");
            producer.expect("LLEN jobs", 1);
        }
    }

    @ServerTest("rdb-key-save-delay 1000000000")
    void aWriteThatASnapshotHoldsBackOutlivesTheEndOfItsInput(Cli cli, Cli piped) throws IOException {
        cli.run("SETRANGE a 20000000 x", "SETRANGE b 20000000 x", "BGSAVE");
        piped.sendRaw("APPEND a y\r\nAPPEND b y\r\n");
        piped.socket().shutdownOutput();
        piped.expectNext(20_000_002);
        piped.expectNext(20_000_002);
        piped.expectClosed();
    }
}

package dev.tazza.net;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What threads could break. To run every other test in this mode too, set TAZZA_IO_THREADS. */
class IoThreadsTest {
    private static final String THREADS = "io-threads 3";

    private final ProtocolTest protocol = new ProtocolTest();

    @ServerTest(THREADS)
    void eachClientsRepliesKeepTheirOrder(TestServer server) {
        List<Cli> clients = Stream.generate(server::connect).limit(8).toList();
        clients.parallelStream().forEach(cli -> {
            String key = "k" + clients.indexOf(cli);
            for (int sent = 0; sent < 5000; sent += 50) {
                cli.sendRaw(("INCR " + key + "\r\n").repeat(50));
            }
            IntStream.rangeClosed(1, 5000).forEach(cli::expectNext);
        });
    }

    @ServerTest({THREADS, "requirepass secret"})
    void aLargeRequestMayFollowAuthInOneWrite(Cli cli) throws IOException {
        cli.sendRaw("AUTH secret\r\n" + Cli.encode(List.of("APPEND", "k", "v".repeat(50_000))));
        cli.socket().shutdownOutput();
        cli.expectNext("OK");
        cli.expectNext(50_000);
        cli.expectClosed();
    }

    @ServerTest({THREADS, "requirepass secret"})
    void aLongPipelineWithoutAuthIsRefusedRequestByRequest(Cli cli) {
        cli.sendRaw("GET k\r\n".repeat(20_000) + "*11\r\n");
        IntStream.range(0, 20_000).forEach(i -> cli.expectNext("-NOAUTH Authentication required."));
        cli.expectNext("-ERR Protocol error: unauthenticated multibulk length");
    }

    @ServerTest(THREADS)
    void backPressureHolds(Cli greedy, Cli other) {
        protocol.aPipelineSentWholeBeforeAnyReadDoesNotDeadlockOrStarveOthers(greedy, other);
    }

    @ServerTest(THREADS)
    void protocolErrorsFollowEarlierReplies(TestServer server, Cli other) {
        protocol.aMalformedFrameEndsOnlyItsConnectionAfterEarlierReplies(server, other);
    }

    @ServerTest(THREADS)
    void aHalfCloseLosesNothing(Cli cli) throws IOException {
        protocol.requestsBeforeAHalfCloseAreAnswered(cli);
    }
}

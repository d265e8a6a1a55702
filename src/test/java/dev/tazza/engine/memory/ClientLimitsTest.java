package dev.tazza.engine.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

class ClientLimitsTest {
    @ServerTest("maxmemory-clients 200000")
    void aRequestOverTheClientsShareNeverRuns(Cli greedy, Cli cli) {
        try {
            greedy.send("SET k", "v".repeat(200_000));
        } catch (UncheckedIOException closedEarly) {
            // The server need not wait for the end of it.
        }
        greedy.expectClosed();
        cli.expect("EXISTS k", 0);
    }

    @ServerTest("requirepass secret")
    void aStrangerThatReadsNoErrorsIsClosed(TestServer server, Cli stranger, Cli cli) {
        String requests = "GET k\r\n".repeat(10_000);
        CompletableFuture<UncheckedIOException> cutOff = CompletableFuture.supplyAsync(() -> assertThrows(
                UncheckedIOException.class, () -> IntStream.range(0, 10_000).forEach(i -> stranger.sendRaw(requests))));
        Await.until("the stranger to be cut off", () -> {
            server.advanceMillis(2000);
            return cutOff.isDone();
        });
        cutOff.join();
        cli.run("AUTH secret");
        cli.awaitInfo("client_output_buffer_limit_disconnections", 1);
    }

    @ServerTest("maxclients 2")
    void turnsAwayOneClientTooMany(TestServer server, Cli first, Cli second) {
        first.run("PING");
        second.run("PING");
        Cli third = server.connect();
        third.expectNext("-ERR max number of clients reached");
        third.expectClosed();
        assertEquals("1", first.info("rejected_connections"));
    }

    @ServerTest("timeout 10")
    void closesAnIdleClient(TestServer server, Cli idle) {
        idle.run("PING");
        server.advanceMillis(11_000);
        idle.expectClosed();
    }

    @ServerTest("client-query-buffer-limit 1mb")
    void closesAClientWhoseRequestIsTooLong(Cli cli, Cli other) {
        cli.sendRaw("*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$2000000\r\n" + "x".repeat(1 << 20));
        cli.expectClosed();
        assertEquals("1", other.info("client_query_buffer_limit_disconnections"));
    }

    @ServerTest("client-output-buffer-limit normal 100kb 0 0")
    void closesAClientAtTheHardLimitWithoutAPartialReply(Cli cli, Cli other) {
        cli.call("SET big", "x".repeat(200_000));
        cli.send("GET big");
        cli.expectClosed();
        assertEquals("1", other.info("client_output_buffer_limit_disconnections"));
    }

    @ServerTest("client-output-buffer-limit normal 0 1mb 5")
    void closesAClientThatStaysOverTheSoftLimit(TestServer server, Cli deaf, Cli other) {
        fillOutput(deaf, other);
        other.await("GET done", "1");
        assertEquals("2", other.info("connected_clients"));
        Await.until("the soft limit to pass", () -> {
            server.advanceMillis(1000);
            return other.info("connected_clients").equals("1");
        });
    }

    @ServerTest("maxmemory-clients 2mb")
    void evictsTheLargestClient(Cli deaf, Cli other) {
        fillOutput(deaf, other);
        other.awaitInfo("evicted_clients", 1);
        other.awaitInfo("connected_clients", 1);
    }

    @ServerTest("maxmemory-clients 2mb")
    void tinyRequestsCountForWhatTheyTakeOnceDecoded(Cli blocked, Cli other) {
        blocked.send("BLPOP nothing 0");
        other.awaitInfo("blocked_clients", 1);
        try {
            blocked.sendRaw("\n".repeat(300_000));
        } catch (UncheckedIOException reset) {
            // The eviction may come before the last bytes have been written.
        }
        other.awaitInfo("evicted_clients", 1);
    }

    private static void fillOutput(Cli deaf, Cli other) {
        other.call("SET big", "x".repeat(100_000));
        deaf.sendRaw("GET big\r\n".repeat(250) + "SET done 1\r\n");
    }
}

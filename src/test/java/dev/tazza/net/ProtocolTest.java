package dev.tazza.net;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.util.List;
import java.util.Map;

class ProtocolTest {
    @ServerTest
    void answersInlineAndFramedRequestsInOrder(Cli cli) {
        cli.sendRaw("set a \"x y\"\n\r\n*0\r\nGET a\r\n" + Cli.encode(List.of("sTrLeN", "a")));
        cli.expectNext("OK");
        cli.expectNext("x y");
        cli.expectNext(3);
    }

    @ServerTest
    void aMalformedFrameEndsOnlyItsConnectionAfterEarlierReplies(TestServer server, Cli other) {
        Map<String, String> causes = Map.of(
                "*x\r\n", "invalid multibulk length",
                "*1\r\n+a\r\n", "expected '$', got '+'",
                "*1\r\n$-1\r\n", "invalid bulk length",
                "*1\r\n$536870913\r\n", "invalid bulk length",
                "get \"a\r\n", "unbalanced quotes in request");
        causes.forEach((frame, cause) -> {
            Cli cli = server.connect();
            cli.sendRaw("PING\r\n" + frame);
            cli.expectNext("PONG");
            cli.expectNext("-ERR Protocol error: " + cause);
            cli.expectClosed();
        });
        other.expect("PING", "PONG");
    }

    @ServerTest
    void namesAnUnknownCommandAndAWrongArity(Cli cli) {
        assertEquals("ERR unknown command 'nope'", cli.call("nope").text());
        cli.expectError("nope a b", "ERR unknown command 'nope', with args beginning with: 'a' 'b' ");
        cli.expectError("object nope", "ERR unknown subcommand 'nope'. Try OBJECT HELP.");
        cli.expectError("GET", "ERR wrong number of arguments for 'get' command");
        cli.expectError("OBJECT ENCODING", "ERR wrong number of arguments for 'object|encoding' command");
    }

    @ServerTest
    void anHttpRequestRunsNothing(Cli browser, Cli other) {
        browser.sendRaw("POST / HTTP/1.1\r\nHost: localhost\r\n\r\nSET planted 1\r\n");
        browser.expectClosed();
        other.expect("EXISTS planted", 0);
    }

    @ServerTest
    void requestsBeforeAHalfCloseAreAnswered(Cli cli) throws IOException {
        String beyondTheSocketBuffers = "v".repeat(20 << 20);
        cli.call("SET big", beyondTheSocketBuffers);
        cli.sendRaw("SET a 1\r\nGET big\r\nGET a\r\n");
        cli.socket().shutdownOutput();
        cli.expectNext("OK");
        assertTrue(beyondTheSocketBuffers.equals(cli.read().text()));
        cli.expectNext("1");
        cli.expectClosed();
    }

    @ServerTest
    void aPipelineSentWholeBeforeAnyReadDoesNotDeadlockOrStarveOthers(Cli greedy, Cli other) {
        String value = "v".repeat(100_000);
        greedy.call("SET big", value);
        greedy.sendRaw("GET big\r\n".repeat(1000)
                + Cli.encode(List.of("SET", "other", value)).repeat(200) + "QUIT\r\n");
        other.expect("EXISTS other", 0);
        for (int i = 0; i < 1200; i++) {
            greedy.expectNext(i < 1000 ? value : "OK");
        }
        greedy.expectNext("OK");
        greedy.expectClosed();
    }

    @ServerTest
    void carriesAValueOfManyMegabytes(Cli cli) {
        String value = "0123456789abcde\377".repeat(2 << 20);
        assertEquals("OK", cli.call("SET big", value).text());
        assertTrue(value.equals(cli.call("GET big").text()));
    }
}

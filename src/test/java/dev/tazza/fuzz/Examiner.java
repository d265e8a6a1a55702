package dev.tazza.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sends calls to a server of its own, and checks what may be expected of any call at all. */
final class Examiner implements AutoCloseable {
    /** The limits keep a request for a 512 MB string or for two billion random members short. */
    private static final List<String> SETTINGS = List.of(
            "proto-max-bulk-len 1mb",
            "client-output-buffer-limit normal 8mb 0 0",
            "notify-keyspace-events KEA",
            "appendfsync no",
            "auto-aof-rewrite-percentage 0");

    private static final Pattern NOT_ONE_REPLY = Pattern.compile("[ps]?(un)?subscribe|monitor|replconf");
    private static final Pattern MAY_DISCONNECT = Pattern.compile("quit|client\\|kill|[hsz]rand(member|field)");
    private static final Reply RESET = new Reply('+', "RESET", null);

    private final CommandShape command;
    private final TestServer server;
    private Cli cli;
    private long clientId;
    private String digest;

    Examiner(CommandShape command) {
        this.command = command;
        server = new TestServer(
                Stream.of(SETTINGS, SampleKeys.THRESHOLDS, List.of("appendonly " + (writes() ? "yes" : "no")))
                        .flatMap(List::stream)
                        .toArray(String[]::new));
        connect();
        refill();
    }

    boolean writes() {
        return command.flags().contains("write");
    }

    void refill() {
        SampleKeys.fill(cli);
        digest = cli.call("DEBUG DIGEST").text();
    }

    List<String> payloads() {
        return Stream.concat(
                        Stream.of(cli.call("FUNCTION DUMP")),
                        SampleKeys.ALL.stream().map(key -> cli.call("DUMP", key)))
                .map(Reply::text)
                .filter(Objects::nonNull)
                .toList();
    }

    void examine(List<String> words, int protocol) {
        try {
            List<Reply> replies = exchange(words, protocol);
            String before = digest;
            digest = cli.read().text();
            if (!NOT_ONE_REPLY.matcher(command.name()).matches()) {
                assertEquals(1, replies.size(), replies::toString);
            }
            if (replies.stream().anyMatch(Reply::isError)) {
                assertEquals(before, digest, () -> "The data changed, though the answer was " + replies);
            }
        } catch (UncheckedIOException e) {
            if (e.getCause() instanceof SocketTimeoutException
                    || !MAY_DISCONNECT.matcher(command.name()).matches()) {
                throw new AssertionError(describe(words) + " got no answer", e);
            }
            connect();
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(describe(words) + " under RESP" + protocol + ": " + e.getMessage(), e);
        }
    }

    /** Whatever the calls have stored must come back from the log and from a snapshot. */
    void checkThatFilesAgree(List<List<String>> calls) {
        for (String reload : List.of("DEBUG LOADAOF", "DEBUG RELOAD")) {
            Supplier<String> history = () ->
                    reload + " after\n" + calls.stream().map(Examiner::describe).collect(Collectors.joining("\n"));
            assertEquals("OK", cli.call(reload).text(), history);
            assertEquals(digest, cli.call("DEBUG DIGEST").text(), history);
        }
    }

    @Override
    public void close() {
        server.close();
    }

    /** RESET ends any mode that the call has entered, and its reply marks the end of the call's. */
    private List<Reply> exchange(List<String> words, int protocol) {
        cli.sendRaw("HELLO " + protocol + "\r\n" + Cli.encode(words) + "RESET\r\nDEBUG DIGEST\r\n");
        cli.read();
        if (command.flags().contains("blocking") || command.name().startsWith("wait")) {
            unblock();
        }
        List<Reply> replies = new ArrayList<>();
        for (Reply reply = cli.read(); !reply.equals(RESET); reply = cli.read()) {
            replies.add(Replies.checked(reply));
        }
        return replies;
    }

    /** The server's clock stands still, so no timeout would end the wait. */
    private void unblock() {
        if (!hasInput()) {
            try (Cli other = new Cli(server.port())) {
                Await.until(
                        "an answer",
                        () -> other.call("CLIENT UNBLOCK", clientId).integer() == 1 || hasInput());
            }
        }
    }

    private boolean hasInput() {
        try {
            return cli.input().available() > 0;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void connect() {
        cli = server.connect();
        clientId = cli.call("CLIENT ID").integer();
    }

    private static String describe(List<String> words) {
        return words.stream()
                .limit(30)
                .map(word -> word.matches("[!-~]{1,50}")
                        ? word
                        : Words.quote(Slice.of(Slice.of(word).abbreviate(50))))
                .collect(Collectors.joining(" "));
    }
}

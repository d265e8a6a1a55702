package dev.tazza.script;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import java.util.Arrays;
import java.util.stream.Stream;

/** Runs Lua for tests, without the quoting that a transcript line would need. */
final class Scripts {
    private Scripts() {}

    /** All of {@code arguments} go to ARGV. */
    static Reply eval(Cli cli, String script, Object... arguments) {
        return cli.call(
                "EVAL",
                Stream.concat(Stream.of(script, 0), Arrays.stream(arguments)).toArray());
    }

    static void expect(Cli cli, String script, Object expected) {
        cli.send("EVAL", script, 0);
        cli.expectNext(expected);
    }

    static void expectFailure(Cli cli, String script, String part) {
        assertFailure(eval(cli, script), part);
    }

    static void assertFailure(Reply reply, String part) {
        assertTrue(reply.isError() && reply.text().contains(part), () -> reply + " is not an error with: " + part);
    }

    /** The source of a library with one function. */
    static String library(String name, String function, String body) {
        return "#!lua name=%s\nredis.register_function('%s', function(keys, args) %s end)"
                .formatted(name, function, body);
    }
}

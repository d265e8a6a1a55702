package dev.tazza.persistence.aof;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.engine.StartupException;
import dev.tazza.persistence.Servers;
import dev.tazza.testing.Cli;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayTest {
    @TempDir
    Path directory;

    @Test
    void loadsALogFromWhichAScriptHasKeptWrites() {
        try (TestServer server = start()) {
            Cli cli = server.connect();
            cli.run("SET text word", "SET taken word");
            cli.call(
                    "EVAL",
                    "redis.set_repl(redis.REPL_NONE) redis.call('DEL', 'text', 'taken')"
                            + " redis.call('RPUSH', 'list', 'a') redis.call('XGROUP', 'CREATE', 's', 'g', 0, 'MKSTREAM')",
                    0);
            cli.run("LPUSH text x", "LSET list 0 b", "XGROUP SETID s g 1", "MULTI", "INCR taken", "SET last 1", "EXEC");
        }
        try (TestServer server = start()) {
            Cli cli = server.connect();
            cli.expect("MGET text taken last", Cli.list("word", "word", "1"));
            assertEquals("4", cli.info("unexpected_error_replies"));
        }
        String refusal = assertThrows(StartupException.class, () -> start("propagation-error-behavior panic"))
                .getMessage();
        assertTrue(refusal.contains("'LPUSH' failed") && refusal.contains("WRONGTYPE"), refusal);
    }

    @Test
    void aMalformedCommandThatExpiresAKeyStaysOutOfTheLog() {
        try (TestServer server = start()) {
            Cli cli = server.connect();
            cli.run("DEBUG SET-ACTIVE-EXPIRE 0", "SET k v PX 1", "SET kept 1");
            server.advanceMillis(1000);
            cli.expectError("RESTORE k 0 nonsense", "ERR DUMP payload");
        }
        try (TestServer server = start()) {
            server.connect().expect("KEYS *", List.of("kept"));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "EXEC",
                "XSETID s 1-0 ENTRIESADDED -9223372036854775808",
                "EVAL \"return redis.call('SET', 'a', 1, 'BAD')\" 0"
            })
    void skipsAFailureThatRedisCanLog(String line) throws IOException {
        writeLog(line);
        try (TestServer server = start()) {
            server.connect().expect("MGET a b", Cli.list("1", "2"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "SELECT x, not an integer",
        "MOVE a 99, DB index is out of range",
        "SET a 1 BAD, syntax error",
        "SET a, wrong number of arguments",
        "XGROUP BREW s, unknown subcommand",
        "RESTORE k 0 nonsense, checksum are wrong",
        "FUNCTION LOAD nonsense, Missing library metadata",
        "SAVE, no place in an AOF"
    })
    void refusesAFailureThatNoDataExplains(String line, String cause) throws IOException {
        writeLog(line);
        String refusal = assertThrows(StartupException.class, this::start).getMessage();
        assertTrue(refusal.contains("appendonly.aof at offset 27") && refusal.contains(cause), refusal);
    }

    private void writeLog(String middle) throws IOException {
        Files.writeString(directory.resolve("appendonly.aof"), Cli.encodeLines("SET a 1", middle, "SET b 2"));
    }

    private TestServer start(String... settings) {
        return Servers.in(
                directory,
                Stream.concat(Stream.of("appendonly yes"), Stream.of(settings)).toArray(String[]::new));
    }
}

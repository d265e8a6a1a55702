package dev.tazza.persistence.aof;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.engine.StartupException;
import dev.tazza.persistence.Datasets;
import dev.tazza.persistence.Fixtures;
import dev.tazza.persistence.Mutations;
import dev.tazza.persistence.Servers;
import dev.tazza.testing.Cli;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AofLoadingTest {
    private static final String FIRST = Cli.encodeLines("SELECT 0", "SET a 1");

    @TempDir
    Path directory;

    private Path incr;

    @BeforeEach
    void layOutAnAof() throws IOException {
        Path log = Files.createDirectory(directory.resolve("appendonlydir"));
        Files.writeString(log.resolve("appendonly.aof.manifest"), "file one.aof seq 1 type i\n");
        incr = log.resolve("one.aof");
    }

    @Test
    void cutsOffATornEndWhereverItIsTorn() throws IOException {
        String last = Cli.encodeLines("MULTI", "INCR a", "SET b 2", "EXEC");
        write(FIRST);
        try (TestServer server = start()) {
            Cli cli = server.connect();
            for (String tail : List.of(last, "#TS:1700000000\r\n")) {
                for (int length = 1; length < tail.length(); length++) {
                    write(FIRST + tail.substring(0, length));
                    cli.run("DEBUG LOADAOF");
                    cli.expect("MGET a b", Cli.list("1", null));
                    assertEquals(FIRST, Files.readString(incr, ISO_8859_1));
                }
            }
            cli.run("INCR a", "DEBUG LOADAOF");
            cli.expect("GET a", "2");
        }
    }

    @Test
    void cutsOffAValueThatHoldsCommandsWhereverItIsTorn() throws IOException {
        String commands = Cli.encodeLines("SET b 2", "SET c 3", "DEL b");
        write(FIRST);
        try (TestServer server = start()) {
            Cli cli = server.connect();
            for (String value : List.of(commands, "one\r\n*2\r\ntwo\r\n", "text\r\n*1\r\n$4\r\nPING, and more\r\n")) {
                String last = Cli.encode(List.of("SET", "a", value));
                for (int length = 1; length < last.length(); length++) {
                    write(FIRST + last.substring(0, length));
                    cli.run("DEBUG LOADAOF");
                    assertEquals(FIRST, Files.readString(incr, ISO_8859_1));
                }
            }
        }
    }

    @Test
    void cutsOffDamageOnlyAsFarAsItMay() throws IOException {
        String tail = Cli.encodeLines("MULTI", "INCR a") + "\0\0\0\0" + Cli.encodeLines("EXEC");
        String setting = "aof-load-corrupt-tail-max-size ";
        assertRefused(FIRST + tail, setting + "to " + tail.length(), setting + (tail.length() - 1));
        try (TestServer server = start(setting + tail.length())) {
            server.connect().expect("GET a", "1");
        }
        assertEquals(FIRST, Files.readString(incr, ISO_8859_1));
    }

    @Test
    void cutsOffDamageInAnEarlierFileOnlyIfItMay() throws IOException {
        assertRefused(FIRST + "junk", "set aof-load-corrupt-tail-max-size to 4");
        Files.writeString(incr.resolveSibling("later.aof"), Cli.encodeLines("INCR a"));
        Files.writeString(
                incr.resolveSibling("appendonly.aof.manifest"),
                "file later.aof seq 9 type i\n",
                StandardOpenOption.APPEND);
        assertThrows(StartupException.class, this::start);
        try (TestServer server = start("aof-load-corrupt-tail-max-size 4")) {
            server.connect().expect("GET a", "2");
        }
    }

    @Test
    void appendonlyChangedDuringALoadTakesEffectAfterIt() {
        try (TestServer server = Servers.in(
                directory,
                "key-load-delay 100000",
                "loading-process-events-interval-bytes 1024",
                "rdbcompression no")) {
            Cli cli = server.connect();
            Cli other = server.connect();
            cli.run("DEBUG POPULATE 1000 key 1024");
            cli.send("DEBUG RELOAD");
            other.awaitInfo("loading", 1);
            other.run("CONFIG SET appendonly yes");
            assertEquals("0", other.info("aof_enabled"));
            other.run("CONFIG SET key-load-delay 0");
            cli.expectNext("OK");
            cli.awaitInfo("aof_rewrites", 1);
            cli.awaitInfo("aof_rewrite_in_progress", 0);
        }
        try (TestServer server = start()) {
            server.connect().expect("DBSIZE", 1000);
        }
    }

    @Test
    void aDamagedExecIsNotTakenForAMissingOne() throws IOException {
        assertRefused(FIRST + Cli.encodeLines("MULTI", "INCR a", "EXEX", "INCR a"), "Unknown command 'EXEX'");
        assertRefused(FIRST + Cli.encodeLines("MULTI", "INCR a", "MULTI", "INCR a"), "can not be nested");
    }

    @Test
    void refusesOtherDamageWithFileOffsetAndCause() throws IOException {
        String more = Cli.encodeLines("SET b 2", "SET c 3");
        assertRefused(FIRST + "*2\r\n$3", "the entry at offset 50 is incomplete", "aof-load-truncated no");
        assertRefused(FIRST + "\0\0\0\0", "expected \"*\" but found \"\\x00\" at offset 51");
        assertRefused(FIRST + "*1\r\n$4\r\nPINGPONG\r\n" + more, "expected \"\\r\" but found \"P\"");
        assertRefused(
                FIRST + "*2\r\n$3\r\nDEL\r\n$900\r\na\r\n" + more,
                "a length overruns the file although whole commands follow it");
        assertRefused(FIRST + Cli.encodeLines("BREW tea"), "Unknown command 'BREW'");
        assertRefused(FIRST + Cli.encodeLines("SELECT 99") + more, "at offset 50: \"ERR DB index is out of range\"");
        assertRefused(FIRST + Cli.encodeLines("CONFIG SET dir /"), "no place in an AOF");
        assertRefused("REDIS0010\0\1k", "Unexpected end of data");
    }

    @Test
    void refusesATornFileThatIsNotTheLast() throws IOException {
        Files.writeString(
                incr.resolveSibling("appendonly.aof.manifest"),
                "file two.aof seq 2 type i\n",
                StandardOpenOption.APPEND);
        write(FIRST);
        assertTrue(assertThrows(StartupException.class, this::start)
                .getMessage()
                .endsWith("two.aof does not load: No such file or directory"));
        Files.writeString(incr.resolveSibling("two.aof"), FIRST);
        assertRefused(FIRST + "*1", "this is not the last file");
    }

    @Test
    void replaysExpiryAsItHappenedAndScriptsAsOldAofsHaveThem() throws IOException {
        write(Cli.encodeLines(
                "RPUSH gone x",
                "PEXPIREAT gone 1",
                "RPUSH gone y",
                "EVAL \"redis.call('SET', 'k', 'v') error('late')\" 0"));
        try (TestServer server = start()) {
            server.connect().expect("KEYS *", List.of("k"));
        }
    }

    @Test
    void upgradesASingleFileWithAPreamble() throws IOException {
        Files.delete(incr.resolveSibling("appendonly.aof.manifest"));
        Files.write(directory.resolve("appendonly.aof"), Fixtures.read("dump.rdb"));
        Files.writeString(directory.resolve("appendonly.aof"), FIRST + "*3\r\n", StandardOpenOption.APPEND);
        for (int starts = 2; starts <= 3; starts++) {
            try (TestServer server = start()) {
                Cli cli = server.connect();
                cli.expect("INCR a", starts);
                cli.expect("GET number", "-70000");
            }
        }
        assertEquals(Set.of("appendonlydir"), Datasets.names(directory));
    }

    @Test
    void damagedAofsLoadOrAreRefusedAndOnlyEverShortened() throws IOException {
        SplittableRandom random = new SplittableRandom(8);
        byte[] original = Fixtures.read("log/appendonly.aof.1.incr.aof");
        int loaded = 0;
        try (TestServer server = Servers.in(directory)) {
            Cli cli = server.connect();
            for (int i = 0; i < 600; i++) {
                byte[] damaged = Mutations.mutate(original, random);
                Files.write(incr, damaged);
                String reply = cli.call("DEBUG LOADAOF").text();
                byte[] left = Files.readAllBytes(incr);
                if (reply.equals("OK")) {
                    loaded++;
                    assertArrayEquals(Arrays.copyOf(damaged, left.length), left);
                } else {
                    assertEquals("ERR Error trying to load the AOF files, check server logs.", reply);
                    assertArrayEquals(damaged, left);
                }
            }
        }
        assertTrue(loaded > 10 && loaded < 590, "loaded " + loaded);
    }

    private void assertRefused(String content, String cause, String... settings) throws IOException {
        write(content);
        String message =
                assertThrows(StartupException.class, () -> start(settings)).getMessage();
        assertTrue(message.contains(cause) && message.contains("one.aof"), message);
        assertEquals(content, Files.readString(incr, ISO_8859_1));
    }

    private void write(String content) throws IOException {
        Files.writeString(incr, content, ISO_8859_1);
    }

    private TestServer start(String... settings) {
        return Servers.in(
                directory,
                Stream.concat(Stream.of("appendonly yes"), Stream.of(settings)).toArray(String[]::new));
    }
}

package dev.tazza.config.file;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.config.type.InvalidSettingException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ServerArgumentsTest {
    @Test
    void takeValuesAsManifestsAndComposeFilesGiveThem() {
        Settings settings = read(
                "--save", "\"\"", "--maxmemory", "", "--port=7000", "--requirepass=a=b c", "--bind", "'::1' 127.0.0.1");
        assertEquals(List.of(), settings.snapshot.save.points());
        assertEquals(0, settings.memory.maxmemory.get());
        assertEquals(7000, settings.network.port.get());
        assertEquals("a=b c", settings.security.requirepass.get());
        assertEquals(List.of("::1", "127.0.0.1"), settings.network.bind.addresses());
    }

    @Test
    void takeValkeysNames() {
        Settings settings = read(
                "--primaryauth",
                "p",
                "--commandlog-execution-slower-than",
                "5",
                "--shutdown-on-sigterm",
                "safe",
                "now");
        assertEquals("p", settings.replication.masterauth.get());
        assertEquals(5, settings.diagnostics.slowlogLogSlowerThan.get());
    }

    @Test
    void nameTheNearestSetting() {
        assertTrue(refusal("--prot", "7000").endsWith("(did you mean 'port'?)"));
        assertTrue(refusal("--max_memory_policy", "noeviction").endsWith("(did you mean 'maxmemory-policy'?)"));
        assertTrue(refusal("--colour", "red").endsWith("wrong number of arguments"));
    }

    @Test
    void askAQuestionWhereverADirectiveCouldStand() {
        assertEquals("--help", parse("--port", "7000", "--help").question());
        assertEquals("-v", parse("a.conf", "--port=1", "-v").question());
        assertNull(parse("--requirepass", "--help").question());
    }

    @Test
    void reachAnotherProcessAsAscii() {
        List<String> passed = parse("--requirepass", "p\u00e4 ss", "--masterauth \u00e9", "--save", "--port=1")
                .forAnotherProcess();
        assertTrue(String.join("", passed).matches("\\p{ASCII}+"));
        Settings settings = read(passed.toArray(String[]::new));
        assertEquals("p\u00e4 ss", settings.security.requirepass.get());
        assertEquals("\u00e9", settings.replication.masterauth.get());
        assertEquals(List.of(), settings.snapshot.save.points());
        assertEquals(1, settings.network.port.get());
    }

    private static ServerArguments parse(String... arguments) {
        return new ServerArguments(Stream.of(arguments).map(Slice::ofUtf8).toList());
    }

    private static Settings read(String... arguments) {
        return parse(arguments).read("", InputStream.nullInputStream());
    }

    private static String refusal(String... arguments) {
        return assertThrows(InvalidSettingException.class, () -> read(arguments))
                .reason();
    }
}

package dev.tazza.config.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.config.Settings;
import dev.tazza.config.type.InvalidSettingException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigReaderTest {
    private static final String SAMPLE =
            "# A comment\nport 7000\n\n  MaxMemory 1GB\nrequirepass \"caf\u00e9 \\x41\"\nslave-read-only NO\n";

    @TempDir
    Path directory;

    @Test
    void readsAFileHoweverItWasSaved() throws IOException {
        for (String lineEnd : List.of("\n", "\r\n", "\r")) {
            for (String mark : List.of("", "\uFEFF")) {
                for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
                    Settings settings = start(Files.writeString(file(), mark + SAMPLE.replace("\n", lineEnd), charset)
                            .toString());
                    assertEquals(7000, settings.network.port.get());
                    assertEquals(1L << 30, settings.memory.maxmemory.get());
                    assertEquals("caf\u00e9 A", settings.security.requirepass.get());
                    assertFalse(settings.replication.replicaReadOnly.get());
                }
            }
        }
    }

    @Test
    void namesTheFileTheLineAndTheCauseButNoSecret() {
        assertRefused("\nport 70000", "2: 'port 70000': argument must be between 0 and 65535 inclusive");
        assertRefused(
                "port 1 # one", "1: 'port 1 # one': wrong number of arguments (a comment needs a line of its own)");
        assertRefused("requirepass two words", "1: 'requirepass': wrong number of arguments");
        assertRefused(
                "requirepas secret",
                "1: 'requirepas': Bad directive or wrong number of arguments (did you mean 'requirepass'?)");
        assertRefused(
                "port\u00a01",
                "1: 'port\u00a01': Bad directive or wrong number of arguments"
                        + " (the first word holds a character that is not printable ASCII)");
        assertRefused("masterauth \"secret", "1: Unbalanced quotes in configuration line");
        assertRefused("loadmodule a.so", "1: 'loadmodule': Tazza cannot load modules");
        assertRefused("include '" + file() + "'", "1: includes nest more than 16 deep; does a file include itself?");
    }

    @Test
    void acceptsTheModulesThatAreBuiltIn() throws IOException {
        Settings settings = load("loadmodule /opt/redis/redisbloom.so INITIAL_SIZE 400\nloadmodule ./rejson.so");
        assertEquals("400", settings.bloom.initialSize.format());
        assertEquals("[BLOOM, JSON]", settings.launch.modules.toString());
    }

    @Test
    void includesMatchingFilesInOrder() throws IOException {
        Files.writeString(directory.resolve("b.inc"), "hz 30\nsave 2 2");
        Files.writeString(directory.resolve("a.inc"), "hz 20\nsave 1 1");
        Settings settings = load("dir '" + directory + "'\ninclude *.inc\ninclude none/*.inc");
        assertEquals(30, settings.general.hz.get());
        assertEquals("1 1 2 2", settings.snapshot.save.format());
    }

    @Test
    void flagsOverrideStandardInputWhichOverridesTheFile() throws IOException {
        Files.writeString(file(), "port 1\nhz 1\ntimeout 1");
        Settings settings = ServerArguments.read(
                List.of(
                        file().toString(),
                        "--save",
                        "--hz",
                        "3",
                        "--logfile",
                        "--odd",
                        "--maxmemory 1k",
                        "--bind",
                        "a",
                        "-b",
                        "-"),
                new ByteArrayInputStream("hz 2\nport 2".getBytes(UTF_8)));
        assertEquals(
                List.of("1", "2", "3", "", "--odd", "1000", "a -b"),
                Stream.of("timeout", "port", "hz", "save", "logfile", "maxmemory", "bind")
                        .map(name -> settings.find(name).format())
                        .toList());
    }

    @Test
    void rewritingKeepsCommentsLinksAndPermissionsAndOverridesIncludes() throws IOException {
        Path included = Files.writeString(directory.resolve("more.conf"), "timeout 5\nsave 1 1");
        Path real = Files.writeString(
                directory.resolve("real.conf"),
                "timeout 1\n# Why\nslave-priority 1\nreplica-priority 2\ninclude '" + included + "'\n");
        Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-r-----"));
        Settings settings = start(Files.createSymbolicLink(file(), real).toString());
        settings.set("timeout", "0");
        settings.set("replica-priority", "3");
        ConfigRewrite.rewrite(file(), settings, List.of(), false);

        String once = Files.readString(real);
        assertTrue(once.startsWith("# Why\nreplica-priority 3\ninclude"), once);
        assertEquals("rw-r-----", PosixFilePermissions.toString(Files.getPosixFilePermissions(real)));
        assertEquals(values(settings), values(start(file().toString())));
        ConfigRewrite.rewrite(file(), settings, List.of(), false);
        assertEquals(once, Files.readString(real));
    }

    @Test
    void anyLineIsRefusedOrSurvivesARewriteEvenInTurkish() throws IOException {
        List<String> pieces = List.of(
                "YES",
                "no",
                "0",
                "1",
                "-1",
                "60",
                "1GB",
                "5%",
                "99999999999999999999",
                "\"\"",
                "\"a\\nport 1\"",
                "'",
                "\"",
                "#",
                "NOTICE",
                "REPLICA",
                "nosave",
                "KEA",
                "1e1",
                "\\",
                "\u00e9",
                "\"\\xff\"",
                "*",
                "-::*",
                "one");
        Locale original = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try {
            assertEquals(9, load("TIMEOUT 9").network.timeout.get());
            for (int seed = 0; seed < 10; seed++) {
                Random random = new Random(seed);
                Settings settings = new Settings();
                for (int i = 0; i < 3000; i++) {
                    StringBuilder line = new StringBuilder(settings.all()
                            .get(random.nextInt(settings.all().size()))
                            .name()
                            .toUpperCase(Locale.ROOT));
                    random.ints(random.nextBoolean() ? 1 : random.nextInt(5), 0, pieces.size())
                            .forEach(piece -> line.append(' ').append(pieces.get(piece)));
                    try {
                        new ConfigReader(settings).readLines("fuzz", List.of(line.toString()));
                    } catch (InvalidSettingException e) {
                        assertTrue(e.reason().startsWith("fuzz:1: "), e.reason());
                    }
                }
                ConfigRewrite.rewrite(file(), settings, List.of(), seed % 2 == 0);
                assertEquals(values(settings), values(start(file().toString())), "seed " + seed);
            }
        } finally {
            Locale.setDefault(original);
        }
    }

    @Test
    void theSampleFileLoadsAndSoDoItsExamples() throws IOException {
        assertEquals("127.0.0.1 -::1", start("config/tazza.conf").network.bind.format());
        String uncommented = Files.readString(Path.of("config/tazza.conf")).replaceAll("(?m)^# ([a-z])", "$1");
        assertEquals(6380, load(uncommented).tls.tlsPort.get());
    }

    @Test
    void debiansFileLoads() {
        Path stock = Path.of("/etc/redis/redis.conf");
        Assumptions.assumeTrue(Files.isReadable(stock), "Only root and the redis user can read " + stock);
        assertEquals("/var/lib/redis", start(stock.toString()).general.dir.format());
    }

    private Path file() {
        return directory.resolve("test.conf");
    }

    private Settings load(String text) throws IOException {
        return start(Files.writeString(file(), text).toString());
    }

    private void assertRefused(String text, String error) {
        assertEquals(
                file() + ":" + error,
                assertThrows(InvalidSettingException.class, () -> load(text)).reason());
    }

    private static Settings start(String file) {
        return ServerArguments.read(List.of(file), InputStream.nullInputStream());
    }

    private static List<String> values(Settings settings) {
        return settings.all().stream()
                .map(setting -> setting.name() + " " + setting.format())
                .toList();
    }
}

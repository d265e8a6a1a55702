package dev.tazza.packaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.persistence.Datasets;
import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher in cramped surroundings. Its jar only points at the classes, so nothing has to be packaged. */
@EnabledOnOs(OS.LINUX)
class LauncherLimitsTest {
    /** The shell spells the name, since this JVM's locale may be unable to. */
    private static final String IN_ACCENTED_DIRECTORY =
            "d=$(printf 'donn\\303\\251es') && mkdir -p \"$d\" && cd \"$d\" && unset LANG LC_ALL LC_CTYPE && ";

    @TempDir
    static Path root;

    @TempDir
    Path directory;

    @BeforeAll
    static void install() throws IOException {
        Programs.output("cp", "--parents", "scripts/tazza-server", "config/jvm.options", root);
        Manifest manifest = new Manifest();
        Attributes attributes = manifest.getMainAttributes();
        attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        attributes.put(Attributes.Name.MAIN_CLASS, "dev.tazza.Main");
        attributes.put(
                Attributes.Name.CLASS_PATH,
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                        .map(entry -> Path.of(entry).toUri().toString())
                        .collect(Collectors.joining(" ")));
        Path jar = Files.createDirectory(root.resolve("lib")).resolve("tazza.jar");
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    }

    @ParameterizedTest
    @CsvSource({"128, 40", "256, 140"})
    void aCacheFillsItsContainerAndRefusesNothing(long limitMib, long dataMib) throws IOException {
        try (ServerProcess server = launch(
                "export TAZZA_JAVA_OPTS=-XX:MaxRAM=" + limitMib + "m && ",
                "--maxmemory",
                limitMib + "mb",
                "--maxmemory-policy",
                "allkeys-lru")) {
            assertTrue(server.log().contains("WARNING maxmemory is " + limitMib + " MiB"), server.log());
            Cli cli = server.connect();
            write(cli, 1000, limitMib * 3 / 4);
            assertTrue(Long.parseLong(cli.info("used_memory")) >= dataMib << 20, cli.info("used_memory"));
            // Values of a new size cannot use the holes that evictions leave.
            write(cli, 3000, limitMib / 4);
            write(cli, (int) (limitMib << 20) / 12, limitMib / 4);
            assertNull(cli.info("errorstat_OOM"));
            assertTrue(peakResidentKib(server) <= limitMib << 10, peakResidentKib(server) + " KiB");
        }
    }

    @Test
    void theHeapShrinksByItselfWhenTheDataGoes() {
        try (ServerProcess server = launch("export TAZZA_JAVA_OPTS=-XX:MaxRAM=1g && ", "--warm-up", "no")) {
            Cli cli = server.connect();
            write(cli, 1000, 150);
            assertTrue(Long.parseLong(cli.info("allocator_resident")) > 150 << 20);
            cli.run("FLUSHALL");
            Await.until("the heap is small", () -> Long.parseLong(cli.info("allocator_resident")) < 64 << 20);
        }
    }

    @Test
    void theServerFindsAnAccentedDirectoryAndSurvivesSigusr2() {
        try (ServerProcess server = launch(IN_ACCENTED_DIRECTORY)) {
            Cli cli = server.connect();
            Programs.output("sh", "-c", "kill -USR2 " + server.pid());
            cli.run("SET k v", "SAVE");
            Programs.output("sh", "-c", "cd " + directory + " && " + IN_ACCENTED_DIRECTORY + "test -s dump.rdb");
        }
    }

    @Test
    void withoutTheLauncherSuchADirectoryIsRefused() {
        List<String> command = shell(IN_ACCENTED_DIRECTORY, ServerProcess.tazzaCommand(List.of()));
        command.addAll(List.of("--port", "0", "--appendonly", "yes"));
        Programs.Outcome outcome = Programs.run(new ProcessBuilder(command).directory(directory.toFile()), "");
        assertEquals(1, outcome.status());
        assertTrue(outcome.output().contains("cannot be spelled in this locale"), outcome.output());
        assertEquals(1, Datasets.names(directory).size());
    }

    private ServerProcess launch(String preparation, String... arguments) {
        String java = "export JAVA_HOME='" + System.getProperty("java.home") + "' && ";
        List<String> launcher = List.of(root.resolve("scripts/tazza-server").toString());
        return ServerProcess.of(shell(java + preparation, launcher), directory, arguments);
    }

    private static List<String> shell(String preparation, List<String> program) {
        List<String> command = new ArrayList<>(List.of("sh", "-c", preparation + "exec \"$@\"", "sh"));
        command.addAll(program);
        return command;
    }

    private static void write(Cli cli, int valueBytes, long totalMib) {
        String value = "v".repeat(valueBytes);
        int pipelined = Math.max(1, (256 << 10) / valueBytes);
        for (long key = 0; key * valueBytes < totalMib << 20; ) {
            StringBuilder requests = new StringBuilder();
            for (int i = 0; i < pipelined; i++) {
                requests.append(Cli.encode(List.of("SET", valueBytes + ":" + key++, value)));
            }
            cli.sendRaw(requests.toString());
            for (int i = 0; i < pipelined; i++) {
                cli.expectNext("OK");
            }
        }
    }

    private static long peakResidentKib(ServerProcess server) throws IOException {
        return Files.readAllLines(Path.of("/proc/" + server.pid() + "/status")).stream()
                .filter(line -> line.startsWith("VmHWM:"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .sum();
    }
}

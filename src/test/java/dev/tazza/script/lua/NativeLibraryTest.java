package dev.tazza.script.lua;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NativeLibraryTest {
    private static final String NAME =
            NativeLibrary.fileName(System.getProperty("os.name"), System.getProperty("os.arch"));

    private final List<ServerProcess> servers = new ArrayList<>();

    @TempDir
    Path root;

    @AfterEach
    void stopServers() {
        servers.forEach(ServerProcess::close);
    }

    @ParameterizedTest
    @CsvSource({
        "Linux, amd64, liblua5164.so",
        "Linux, i386, liblua51.so",
        "Linux, aarch64, liblua51arm64.so",
        "Linux, arm, liblua51arm.so",
        "Mac OS X, x86_64, liblua5164.dylib",
        "Mac OS X, aarch64, liblua51arm64.dylib",
        "Windows 11, amd64, lua5164.dll"
    })
    void namesTheFileThatTheBindingShips(String system, String architecture, String name) {
        assertEquals(name, NativeLibrary.fileName(system, architecture));
        assertNotNull(getClass().getResource("/" + name));
    }

    @Test
    void fourServersShareAFreshTemporaryDirectory() throws IOException {
        Path temporary = Files.createDirectory(root.resolve("tmp"));
        List<Cli> clients = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            clients.add(start("-Djava.io.tmpdir=" + temporary).connect());
        }
        clients.forEach(cli -> cli.send("EVAL", "return 1", 0));
        clients.forEach(cli -> cli.expectNext(1));
        assertEquals(List.of(), unpackedFiles());
    }

    @Test
    void everyClassLoaderGetsALibraryOfItsOwn() throws Exception {
        List<URL> classPath = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            classPath.add(Path.of(entry).toUri().toURL());
        }
        for (int i = 0; i < 2; i++) {
            try (var loader = new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
                Object sum =
                        loader.loadClass(Sum.class.getName()).getConstructor().newInstance();
                assertEquals(42, ((LongSupplier) sum).getAsLong());
            }
        }
    }

    @Test
    void withNowhereToUnpackTheLogGivesTheRemedyAndItWorks() throws IOException {
        Path natives = Files.createDirectory(root.resolve("native"));
        ServerProcess server =
                start("-Djava.io.tmpdir=" + Files.createFile(root.resolve("tmp")), "-Dtazza.native.dir=" + natives);
        Cli cli = server.connect();
        for (int i = 0; i < 2; i++) {
            assertTrue(cli.call("EVAL", "return 1", 0).text().contains("Set java.io.tmpdir"));
        }
        assertEquals(1, server.log().lines().filter(line -> line.contains(NAME)).count());
        assertFalse(server.log().contains("\tat "), server::log);
        assertEquals(List.of(), unpackedFiles());

        try (InputStream library = getClass().getResourceAsStream("/" + NAME)) {
            Files.copy(library, natives.resolve(NAME));
        }
        cli.expect("EVAL 'return 1' 0", 1);
    }

    private ServerProcess start(String... jvmFlags) throws IOException {
        ServerProcess server = ServerProcess.tazza(List.of(jvmFlags), Files.createTempDirectory(root, "data"));
        servers.add(server);
        return server;
    }

    private List<Path> unpackedFiles() throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.filter(file -> file.toString().endsWith(NAME)).toList();
        }
    }

    /** Runs Lua in the class loader that has loaded it. */
    public static final class Sum implements LongSupplier {
        @Override
        public long getAsLong() {
            try (LuaState state = new LuaState(() -> Long.MAX_VALUE)) {
                assertTrue(state.compile("return 40 + 2", "=sum"));
                state.stack().call(0, 1);
                return (long) state.stack().number(-1);
            }
        }
    }
}

package dev.tazza.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tazza.TazzaServer;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** An embedded server in a directory of its own, whose clock stands still until the test moves it. */
public final class TestServer implements AutoCloseable {
    /** Setting TAZZA_IO_THREADS runs every test in that mode. */
    static final String IO_THREADS = Objects.requireNonNullElse(System.getenv("TAZZA_IO_THREADS"), "1");

    private final AtomicLong nowMillis = new AtomicLong(System.currentTimeMillis());
    private final List<Cli> clients = new ArrayList<>();
    private final Path scratch = createScratch();
    private final TazzaServer server;

    /** Each setting is a name, a space and a value. */
    public TestServer(String... settings) {
        TazzaServer.Builder builder =
                TazzaServer.builder().port(0).set("hz", "100").clock(() -> Instant.ofEpochMilli(nowMillis.get()));
        builder.set("dir", scratch.toString()).set("io-threads", IO_THREADS).set("enable-debug-command", "yes");
        for (String setting : settings) {
            int space = setting.indexOf(' ');
            builder.set(setting.substring(0, space), setting.substring(space + 1));
        }
        try {
            server = builder.start();
        } catch (RuntimeException e) {
            deleteScratch();
            throw e;
        }
    }

    public int port() {
        return server.port();
    }

    /** A new client, which is closed with the server. */
    public Cli connect() {
        Cli cli = new Cli(port());
        clients.add(cli);
        return cli;
    }

    /** What a server with {@code appendonly yes} has logged in its own directory, until its first rewrite. */
    public String loggedCommands() throws IOException {
        return Files.readString(scratch.resolve("appendonlydir/appendonly.aof.1.incr.aof"), ISO_8859_1);
    }

    public long nowMillis() {
        return nowMillis.get();
    }

    public void advanceMillis(long millis) {
        nowMillis.addAndGet(millis);
    }

    @Override
    public void close() {
        server.close();
        clients.forEach(Cli::close);
        deleteScratch();
    }

    private static Path createScratch() {
        try {
            return Files.createTempDirectory("tazza-test");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void deleteScratch() {
        if (Files.exists(scratch)) {
            try (Stream<Path> files = Files.walk(scratch)) {
                files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}

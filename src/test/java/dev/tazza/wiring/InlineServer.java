package dev.tazza.wiring;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.Settings;
import dev.tazza.engine.Client;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
import dev.tazza.fuzz.Replies;
import dev.tazza.testing.Reply;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * A server whose commands run on the caller's thread, with no socket between: what a fuzzer needs for speed. It lacks
 * the commands that take an address or a path, or that stop it.
 */
public final class InlineServer implements AutoCloseable {
    private static final List<String> REMOVED =
            List.of("migrate", "replicaof", "slaveof", "failover", "config", "module", "shutdown");

    private final Core core;
    private final Client client;

    public InlineServer(Path directory) {
        Settings settings = new Settings();
        Map.of(
                        "dir", directory.toString(),
                        "bind", "127.0.0.1",
                        "port", "0",
                        "save", "",
                        "enable-debug-command", "yes",
                        "proto-max-bulk-len", "1mb")
                .forEach(settings::set);
        settings.launch.takeAnyFreePort();
        core = new Core(settings, InstantSource.fixed(Instant.ofEpochSecond(1_800_000_000)));
        Features.install(core);
        client = core.clients.internal(Client.Kind.SCRIPT);
        remove(command -> REMOVED.contains(command.name()));
    }

    public void remove(Predicate<Command> unwanted) {
        List.copyOf(core.table.topLevel()).stream().filter(unwanted).forEach(command -> core.table.rename(command, ""));
    }

    /** Runs a line, with {@code more} arguments after it, and {@link Replies#checked checks} the reply. */
    public Reply call(String line, String... more) {
        List<Slice> words = new ArrayList<>(Words.split(Slice.of(line)));
        Arrays.stream(more).map(Slice::of).forEach(words::add);
        core.runner.run(client, words, call -> true);
        core.runner.settle();
        byte[] written = client.reply().contents(new Slice()).toBytes();
        client.reply().clear();
        try (InputStream in = new ByteArrayInputStream(written)) {
            Reply reply = Replies.checked(Reply.read(in));
            assertEquals(0, in.available(), "bytes after the reply");
            return reply;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Settings settings() {
        return core.settings;
    }

    public CommandTable table() {
        return core.table;
    }

    public CommandRunner runner() {
        return core.runner;
    }

    public Client newLoader() {
        return core.clients.internal(Client.Kind.LOADER);
    }

    /** Only the loop lets go of what the server holds, so it runs once, for no rounds. */
    @Override
    public void close() {
        core.loop.run(core.lifecycle::stop);
    }
}

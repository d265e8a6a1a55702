package dev.tazza.persistence.aof;

import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.LoadException;
import dev.tazza.persistence.Loading;
import dev.tazza.persistence.RdbFileLoader;
import dev.tazza.persistence.aof.Manifest.Part;
import dev.tazza.persistence.rdb.RdbException;
import dev.tazza.persistence.rdb.RdbFormat;
import dev.tazza.persistence.rdb.RdbInput;
import dev.tazza.resp.CommandError;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Rebuilds the dataset from an AOF. The only change that it makes to a file is to cut off a bad end. */
public final class AofLoader {
    private static final Logger LOG = LoggerFactory.getLogger(AofLoader.class);
    private static final int SIGNATURE_BYTES = 8;

    /** Some dozens of small commands, each of which can leave a hole far larger than itself. */
    private static final int TIDY_EVERY_BYTES = 2 << 10;

    /** Enough to catch up, where the event loop's slices could fall behind. */
    private static final long TIDY_NANOS = 1_000_000_000;

    /** The part of a file from its first entry that cannot be run. Unless there is damage, the file stops short. */
    private record Tail(long offset, @Nullable RdbException damage) {}

    private final Disk disk;
    private final Keyspace keyspace;
    private final Settings settings;
    private final Loading loading;
    private final RdbFileLoader rdbLoader;
    private final CommandRunner runner;
    private final CommandTable table;
    private final Clients clients;

    public AofLoader(
            Disk disk,
            Keyspace keyspace,
            Settings settings,
            Loading loading,
            RdbFileLoader rdbLoader,
            CommandRunner runner,
            CommandTable table,
            Clients clients) {
        this.disk = disk;
        this.keyspace = keyspace;
        this.settings = settings;
        this.loading = loading;
        this.rdbLoader = rdbLoader;
        this.runner = runner;
        this.table = table;
        this.clients = clients;
    }

    /** Replaces the dataset. Throws {@link LoadException}. */
    void load(AofDirectory directory) {
        List<Part> parts = directory.manifest().parts();
        long[] sizes =
                parts.stream().map(directory::pathOf).mapToLong(this::sizeOf).toArray();
        long total = Arrays.stream(sizes).sum();
        loading.begin(total);
        try {
            rdbLoader.clear();
            long done = 0;
            for (int i = 0; i < sizes.length; i++) {
                // A failed rewrite may have listed an empty incr file after the one that was being written.
                boolean last = i == sizes.length - 1
                        || (done + sizes[i] == total
                                && !parts.get(i).equals(directory.manifest().base()));
                loadFile(directory.pathOf(parts.get(i)), sizes[i], done, last);
                done += sizes[i];
            }
            if (!parts.isEmpty()) {
                LOG.info("DB loaded from append only file: {} seconds", loading.end());
            }
        } finally {
            loading.end();
        }
    }

    private void loadFile(Path file, long size, long bytesBefore, boolean last) {
        try {
            Tail tail = replay(file, size, bytesBefore);
            if (tail != null && tail.damage != null) {
                cutOffDamage(file, tail.offset, size, tail.damage);
            } else if (tail != null) {
                cutOffTornEntry(file, tail.offset, size, last);
            }
        } catch (RdbException e) {
            throw badFormat(file, e, "");
        } catch (IOException | UncheckedIOException | CommandError | OutOfMemoryError e) {
            throw unreadable(file, e);
        }
    }

    /** Returns null if all of the file was sound. */
    private @Nullable Tail replay(Path file, long size, long bytesBefore) throws IOException {
        try (PushbackInputStream stream = new PushbackInputStream(disk.read(file), SIGNATURE_BYTES);
                InputStream ahead = disk.read(file)) {
            byte[] start = stream.readNBytes(SIGNATURE_BYTES);
            stream.unread(start);
            RdbInput in = new RdbInput(stream, size);
            Runnable progress = () -> loading.advanceAndServe(bytesBefore + in.offset());
            if (RdbFormat.isStartOfFile(Slice.of(start))) {
                rdbLoader.readPreamble(in, progress);
            }
            Client client = clients.internal(Client.Kind.LOADER);
            Replay replay = new Replay(runner, table, client, settings, file, new Lookahead(ahead, size));
            return replayCommands(in, new CommandReader(in, size), replay, progress);
        }
    }

    private @Nullable Tail replayCommands(RdbInput in, CommandReader reader, Replay replay, Runnable progress) {
        long tidiedAt = in.offset();
        while (!in.isAtEnd()) {
            long offset = in.offset();
            try {
                List<Slice> words = reader.next();
                if (!words.isEmpty()) {
                    replay.accept(words, offset, in.offset());
                }
            } catch (CommandReader.TornException e) {
                return new Tail(offset, null);
            } catch (RdbException e) {
                return new Tail(offset, e);
            }
            if (in.offset() - tidiedAt >= TIDY_EVERY_BYTES) {
                tidiedAt = in.offset();
                tidy();
            }
            progress.run();
        }
        return null;
    }

    /** What the event loop did between these commands when they first ran. They may not fit the heap without it. */
    private void tidy() {
        runner.release();
        keyspace.tidy(System.nanoTime() + TIDY_NANOS);
    }

    private void cutOffTornEntry(Path file, long offset, long size, boolean last) throws IOException {
        if (!last || !settings.aof.aofLoadTruncated.get()) {
            throw new LoadException("Unexpected end of file reading the append only file " + file
                    + ": the entry at offset " + offset + " is incomplete"
                    + (last ? ". Set aof-load-truncated to yes to cut it off" : ", and this is not the last file"));
        }
        truncate(file, offset);
        LOG.warn(
                "The last entry of {} was incomplete. Cut off {} bytes at offset {}, as aof-load-truncated allows.",
                file,
                size - offset,
                offset);
    }

    /** As in Redis, whoever allows this allows it in any file, though the files after it then follow a gap. */
    private void cutOffDamage(Path file, long offset, long size, RdbException damage) throws IOException {
        if (size - offset > settings.aof.aofLoadCorruptTailMaxSize.get()) {
            throw badFormat(
                    file,
                    damage,
                    ". To give up all from offset " + offset + ", set aof-load-corrupt-tail-max-size to "
                            + (size - offset));
        }
        truncate(file, offset);
        LOG.warn(
                "Cut off a corrupt AOF file tail of {} bytes at offset {}: {}. The AOF {} is loaded anyway because"
                        + " aof-load-corrupt-tail-max-size is enabled.",
                size - offset,
                offset,
                damage.getMessage(),
                file);
    }

    private void truncate(Path file, long size) throws IOException {
        try (Disk.Output out = disk.append(file)) {
            out.truncate(size);
            out.sync();
        }
    }

    private static LoadException badFormat(Path file, RdbException damage, String remedy) {
        return new LoadException(
                "Bad file format reading the append only file " + file + ": " + damage.getMessage() + remedy);
    }

    private long sizeOf(Path file) {
        try {
            return disk.size(file);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    private static LoadException unreadable(Path file, Throwable cause) {
        return new LoadException("The append only file " + file + " does not load: " + RdbFileLoader.describe(cause));
    }
}

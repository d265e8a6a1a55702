package dev.tazza.persistence.aof;

import dev.tazza.bytes.Slice;
import dev.tazza.config.AofSettings;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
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
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Rebuilds the dataset from an AOF. The only change that it makes to a file is to cut off a torn end. */
public final class AofLoader {
    private static final Logger LOG = LoggerFactory.getLogger(AofLoader.class);
    private static final int SIGNATURE_BYTES = 8;

    private final Disk disk;
    private final AofSettings settings;
    private final Loading loading;
    private final RdbFileLoader rdbLoader;
    private final CommandRunner runner;
    private final CommandTable table;
    private final Clients clients;

    public AofLoader(
            Disk disk,
            AofSettings settings,
            Loading loading,
            RdbFileLoader rdbLoader,
            CommandRunner runner,
            CommandTable table,
            Clients clients) {
        this.disk = disk;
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
            long soundBytes = replay(file, size, bytesBefore);
            if (soundBytes < size) {
                cutOff(file, soundBytes, size, last);
            }
        } catch (RdbException e) {
            throw new LoadException("Bad file format reading the append only file " + file + ": " + e.getMessage());
        } catch (IOException | UncheckedIOException | CommandError | OutOfMemoryError e) {
            throw unreadable(file, e);
        }
    }

    /** Returns where the last whole command or transaction ends. */
    private long replay(Path file, long size, long bytesBefore) throws IOException {
        try (PushbackInputStream stream = new PushbackInputStream(disk.read(file), SIGNATURE_BYTES)) {
            byte[] start = stream.readNBytes(SIGNATURE_BYTES);
            stream.unread(start);
            RdbInput in = new RdbInput(stream, size);
            Runnable progress = () -> loading.advanceAndServe(bytesBefore + in.offset());
            if (RdbFormat.isStartOfFile(Slice.of(start))) {
                rdbLoader.readPreamble(in, progress);
            }
            return replayCommands(file, in, new CommandReader(in, size), progress);
        }
    }

    private long replayCommands(Path file, RdbInput in, CommandReader reader, Runnable progress) {
        Replay replay = new Replay(runner, table, clients.internal(Client.Kind.LOADER), file);
        if (rdbLoader.refusesFailedCommands()) {
            replay.refuseAnyFailure();
        }
        long soundBytes = in.offset();
        while (!in.isAtEnd()) {
            long offset = in.offset();
            try {
                List<Slice> words = reader.next();
                if (!words.isEmpty()) {
                    replay.accept(words, offset);
                }
            } catch (CommandReader.TornException e) {
                break;
            }
            soundBytes = replay.isInTransaction() ? soundBytes : in.offset();
            progress.run();
        }
        return soundBytes;
    }

    private void cutOff(Path file, long soundBytes, long size, boolean last) throws IOException {
        if (!last || !settings.aofLoadTruncated.get()) {
            throw new LoadException("Unexpected end of file reading the append only file " + file
                    + ": the entry at offset " + soundBytes + " is incomplete"
                    + (last ? ". Set aof-load-truncated to yes to cut it off" : ", and this is not the last file"));
        }
        try (Disk.Output out = disk.append(file)) {
            out.truncate(soundBytes);
            out.sync();
        }
        LOG.warn(
                "The last entry of {} was incomplete. Cut off {} bytes at offset {}, as aof-load-truncated allows.",
                file,
                size - soundBytes,
                soundBytes);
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

package dev.tazza.persistence;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** New content for a file, under a temporary name until it is whole and synced. One thread takes all of its steps. */
final class ReplacementFile {
    /** Syncing as it goes spares the last sync, and those of the AOF meanwhile, gigabytes of dirty pages. */
    private static final long SYNC_EVERY_BYTES = 32 << 20;

    private final Disk disk;
    private final Path target;
    private final Path temporary;
    private final boolean syncInSteps;
    private Disk.@Nullable Output out;
    private long unsyncedBytes;

    ReplacementFile(Disk disk, Path target, boolean syncInSteps) {
        this.disk = disk;
        this.target = target;
        this.syncInSteps = syncInSteps;
        // Servers that are embedded in one process may share a directory, so the process id is not enough.
        temporary = target.resolveSibling("temp-" + ProcessHandle.current().pid() + "-"
                + Integer.toHexString(ThreadLocalRandom.current().nextInt()) + ".rdb");
    }

    void create() throws IOException {
        out = disk.create(temporary);
    }

    void write(ByteBuffer bytes) throws IOException {
        unsyncedBytes += bytes.remaining();
        requireNonNull(out).write(bytes);
        if (syncInSteps && unsyncedBytes >= SYNC_EVERY_BYTES) {
            out.sync();
            unsyncedBytes = 0;
        }
    }

    void syncAndClose() throws IOException {
        try (Disk.Output whole = requireNonNull(out)) {
            out = null;
            whole.sync();
        }
    }

    void rename() throws IOException {
        disk.rename(temporary, target);
    }

    void syncName() throws IOException {
        disk.syncDirectory(requireNonNull(target.getParent()));
    }

    /** Cleans up after any step has failed. */
    void discard() {
        if (out != null) {
            Faults.logIfFails("close " + temporary, out);
        }
        Faults.logIfFails("remove " + temporary, () -> disk.delete(temporary));
    }
}

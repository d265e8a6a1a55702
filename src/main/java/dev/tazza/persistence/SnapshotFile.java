package dev.tazza.persistence;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.memory.HeapShare;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Replaces a file with a snapshot, on a thread of its own: writes a temporary file, syncs it, renames it and syncs the
 * directory. Until the rename the old file is untouched, and after any failure the temporary one is gone.
 */
final class SnapshotFile implements SnapshotSink {
    private static final int CHUNK_BYTES = 256 << 10;
    private static final int CHUNKS_THAT_HOLD_WALK = (int) Math.max(2, HeapShare.of(128, 4 << 20) / CHUNK_BYTES);
    private static final int CHUNKS_THAT_HOLD_WRITERS = 6 * CHUNKS_THAT_HOLD_WALK;
    /** Only a large value that is saved in the middle of a command gets this far, and then waits for the disk. */
    private static final int MAX_CHUNKS = 8 * CHUNKS_THAT_HOLD_WALK;
    /** Syncing as it goes spares the last sync, and those of the log meanwhile, gigabytes of dirty pages. */
    private static final long SYNC_EVERY_BYTES = 32 << 20;

    private final Disk disk;
    private final Path target;
    private final Path temporary;
    private final boolean syncInSteps;
    private final Runnable onProgress;
    private final Thread thread = new Thread(this::run, "tazza-snapshot");
    private final Queue<ByteBuffer> spare = new ConcurrentLinkedQueue<>();
    private ByteBuffer filling = ByteBuffer.allocate(CHUNK_BYTES);

    // Written under this object's lock.
    private final Queue<ByteBuffer> queued = new ArrayDeque<>();
    private volatile int queuedChunks;
    private volatile boolean done;
    private volatile @Nullable IOException failure;
    private boolean ended;

    /** {@code onProgress} runs on the file's thread when the pressure has eased, and when it {@link #isDone}. */
    SnapshotFile(Disk disk, Path target, boolean syncInSteps, Runnable onProgress) {
        this.disk = disk;
        this.target = target;
        this.syncInSteps = syncInSteps;
        this.onProgress = onProgress;
        // Servers that are embedded in one process may share a directory, so the process id is not enough.
        temporary = target.resolveSibling("temp-" + ProcessHandle.current().pid() + "-"
                + Integer.toHexString(ThreadLocalRandom.current().nextInt()) + ".rdb");
    }

    void start() {
        thread.start();
    }

    @Override
    public void write(Slice bytes) {
        for (int at = 0; at < bytes.length(); ) {
            int part = Math.min(filling.remaining(), bytes.length() - at);
            filling.put(bytes.array(), bytes.offset() + at, part);
            at += part;
            if (!filling.hasRemaining()) {
                if (queuedChunks >= MAX_CHUNKS) {
                    await(() -> queuedChunks < CHUNKS_THAT_HOLD_WRITERS || failure != null);
                }
                ByteBuffer next = Objects.requireNonNullElseGet(spare.poll(), () -> ByteBuffer.allocate(CHUNK_BYTES));
                enqueue(filling);
                filling = next;
            }
        }
    }

    /** For a caller that may block: writes once there is no pressure, and throws if the file has failed. */
    void writeWhenReady(Slice bytes) {
        await(() -> queuedChunks < CHUNKS_THAT_HOLD_WALK || failure != null);
        IOException known = failure;
        if (known != null) {
            throw new UncheckedIOException(known);
        }
        write(bytes);
    }

    @Override
    public Pressure pressure() {
        int chunks = queuedChunks;
        return chunks < CHUNKS_THAT_HOLD_WALK
                ? Pressure.NONE
                : chunks < CHUNKS_THAT_HOLD_WRITERS ? Pressure.HOLD_WALK : Pressure.HOLD_WRITERS;
    }

    @Override
    public synchronized void end() {
        enqueue(filling);
        ended = true;
    }

    /** Once this has returned, the target is not replaced unless it already has been. */
    @Override
    public synchronized void fail(Throwable cause) {
        if (failure == null && !done) {
            failure = Faults.asIoException(cause);
        }
        notifyAll();
    }

    boolean isDone() {
        return done;
    }

    void awaitDone() {
        await(() -> done);
    }

    /** Null for a file that is done and in place. */
    @Nullable
    IOException failure() {
        return failure;
    }

    private synchronized void enqueue(ByteBuffer chunk) {
        if (failure == null) {
            queued.add(chunk.flip());
            queuedChunks = queued.size();
            notifyAll();
        }
    }

    private void run() {
        try {
            writeTemporary();
            rename();
            disk.syncDirectory(requireNonNull(target.getParent()));
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            fail(e);
            Faults.logIfFails("remove " + temporary, () -> disk.delete(temporary));
        }
        synchronized (this) {
            done = true;
            notifyAll();
        }
        onProgress.run();
    }

    private void writeTemporary() throws IOException {
        try (Disk.Output out = disk.create(temporary)) {
            long unsynced = 0;
            for (ByteBuffer chunk = take(); chunk != null; chunk = take()) {
                unsynced += chunk.remaining();
                out.write(chunk);
                spare.add(chunk.clear());
                if (syncInSteps && unsynced >= SYNC_EVERY_BYTES) {
                    out.sync();
                    unsynced = 0;
                }
            }
            out.sync();
        }
    }

    /** Null after the last chunk. */
    private synchronized @Nullable ByteBuffer take() throws IOException {
        await(() -> !queued.isEmpty() || ended || failure != null);
        throwIfFailed();
        ByteBuffer chunk = queued.poll();
        queuedChunks = queued.size();
        if (queuedChunks == CHUNKS_THAT_HOLD_WALK - 1 || queuedChunks == CHUNKS_THAT_HOLD_WRITERS - 1) {
            notifyAll();
            onProgress.run();
        }
        return chunk;
    }

    private synchronized void rename() throws IOException {
        throwIfFailed();
        disk.rename(temporary, target);
    }

    private void throwIfFailed() throws IOException {
        IOException known = failure;
        if (known != null) {
            throw known;
        }
    }

    private synchronized void await(BooleanSupplier condition) {
        boolean interrupted = false;
        while (!condition.getAsBoolean()) {
            try {
                wait();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}

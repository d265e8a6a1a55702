package dev.tazza.persistence;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.memory.HeapShare;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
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

    private final ReplacementFile file;
    private final Runnable onProgress;
    private final Queue<ByteBuffer> spare = new ConcurrentLinkedQueue<>();
    private ByteBuffer filling = ByteBuffer.allocate(CHUNK_BYTES);

    // Written under this object's lock.
    private final Queue<ByteBuffer> queued = new ArrayDeque<>();
    private volatile int queuedChunks;
    private volatile boolean done;

    /** Kept as it came, since wrapping it takes memory, and a failure that went unrecorded would pass for success. */
    private volatile @Nullable Throwable failure;

    private boolean ended;

    /** {@code onProgress} runs on the file's thread when the pressure has eased, and when it {@link #isDone}. */
    SnapshotFile(ReplacementFile file, Runnable onProgress) {
        this.file = file;
        this.onProgress = onProgress;
    }

    /** Throws {@link OutOfMemoryError} if there is no thread to be had. */
    void start(Scheduler scheduler) {
        scheduler.newThread("tazza-snapshot", this::run).start();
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
        IOException known = failure();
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
            failure = cause;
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
        Throwable cause = failure;
        return cause == null ? null : Faults.asIoException(cause);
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
            replaceFile();
        } finally {
            synchronized (this) {
                done = true;
                notifyAll();
            }
            onProgress.run();
        }
    }

    private void replaceFile() {
        try {
            file.create();
            for (ByteBuffer chunk = take(); chunk != null; chunk = take()) {
                file.write(chunk);
                spare.add(chunk.clear());
            }
            file.syncAndClose();
            rename();
            file.syncName();
        } catch (Throwable e) {
            fail(e);
            file.discard();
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
        file.rename();
    }

    private void throwIfFailed() throws IOException {
        IOException known = failure();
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

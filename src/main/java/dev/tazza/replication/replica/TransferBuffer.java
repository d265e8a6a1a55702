package dev.tazza.replication.replica;

import dev.tazza.engine.memory.HeapShare;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;

/** Carries a payload from the executor, which never waits, to the thread that parses it. */
final class TransferBuffer extends InputStream {
    private static final int FULL_BYTES = (int) HeapShare.of(32, 8 << 20);
    private static final int ROOMY_BYTES = FULL_BYTES / 2;

    private final BlockingQueue<byte[]> chunks = new LinkedBlockingQueue<>();
    private final AtomicLong queuedBytes = new AtomicLong();
    private final Runnable onRoom;
    private ByteBuffer current = ByteBuffer.allocate(0);
    private boolean ended;

    /** {@code onRoom} runs on the reading thread, at least once after each time that the pipe was full. */
    TransferBuffer(Runnable onRoom) {
        this.onRoom = onRoom;
    }

    /** Takes a chunk that is not empty, and returns whether there is room for more. */
    boolean offer(byte[] chunk) {
        long queued = queuedBytes.addAndGet(chunk.length);
        chunks.add(chunk);
        return queued < FULL_BYTES;
    }

    void end() {
        chunks.add(new byte[0]);
    }

    @Override
    public int read() throws IOException {
        return fill() ? current.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, current.remaining());
        current.get(target, offset, count);
        return count;
    }

    private boolean fill() throws InterruptedIOException {
        if (!current.hasRemaining() && !ended) {
            try {
                current = ByteBuffer.wrap(chunks.take());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
            ended = !current.hasRemaining();
            long before = queuedBytes.getAndAdd(-current.remaining());
            if (before >= ROOMY_BYTES && before - current.remaining() < ROOMY_BYTES) {
                onRoom.run();
            }
        }
        return !ended;
    }
}

package dev.tazza.persistence.aof;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.BooleanSetting;
import dev.tazza.encoding.Sds;
import dev.tazza.engine.Journal;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.Faults;
import dev.tazza.persistence.SnapshotFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.InstantSource;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Carries the journal into the incr file that is being written. A position counts all the bytes ever appended, across
 * files: {@code synced <= written <= appended}.
 */
final class AofWriter implements Journal.Sink {
    /** The JDK copies each write through a native buffer of its size, and keeps that. */
    private static final int MAX_WRITE_BYTES = 1 << 20;

    private static final int KEPT_BYTES = 4 << 20;

    private final BooleanSetting timestamps;
    private final InstantSource clock;
    private final BackgroundIo backgroundIo;
    private Sds buffer = new Sds();
    private Disk.@Nullable Output file;
    private long fileBytes;
    private long writtenPosition;
    private long syncedPosition;
    private long stampedSecond;
    private boolean inUnit;
    /** Whether a failed write may have left part of an entry in the file. */
    private boolean torn;
    /** Whether an entry has been lost for lack of memory, so that nothing more may go into this file. */
    private boolean incomplete;

    AofWriter(BooleanSetting timestamps, InstantSource clock, BackgroundIo backgroundIo) {
        this.timestamps = timestamps;
        this.clock = clock;
        this.backgroundIo = backgroundIo;
    }

    static Slice timestamp(long seconds) {
        return Slice.of("#TS:" + seconds + "\r\n");
    }

    /** Closes any file that it had, and goes on in {@code next}, which holds {@code bytes} so far. */
    void open(Disk.Output next, long bytes) {
        close();
        file = next;
        fileBytes = bytes;
    }

    /** Drops whatever has not been written. */
    void close() {
        if (file != null) {
            // After any sync that is under way.
            backgroundIo.attempt("close the append only file", file);
        }
        file = null;
        writtenPosition = position();
        buffer = new Sds();
        stampedSecond = 0;
        torn = false;
        incomplete = false;
    }

    @Override
    public void append(Slice bytes) {
        try {
            if (!inUnit && timestamps.get() && clock.millis() / 1000 > stampedSecond) {
                stampedSecond = clock.millis() / 1000;
                buffer.append(timestamp(stampedSecond));
            }
            inUnit = true;
            buffer.append(bytes);
        } catch (OutOfMemoryError | ArithmeticException tooLarge) {
            lose();
        }
    }

    @Override
    public void lose() {
        incomplete = true;
    }

    @Override
    public long endUnit() {
        inUnit = false;
        return position() + (incomplete ? 1 : 0);
    }

    long position() {
        return writtenPosition + buffer.length();
    }

    long syncedPosition() {
        return syncedPosition;
    }

    int bufferedBytes() {
        return buffer.length();
    }

    long fileBytes() {
        return fileBytes;
    }

    boolean hasUnsynced() {
        return writtenPosition > syncedPosition;
    }

    boolean isIncomplete() {
        return incomplete;
    }

    /** Hands the buffer to the system. If that fails, the file is as it was and a later call tries again. */
    void write() throws IOException {
        Disk.Output out = requireNonNull(file);
        if (incomplete) {
            throw new IOException("Out of memory");
        }
        if (torn) {
            out.truncate(fileBytes);
            torn = false;
        }
        try {
            for (long at = 0; at < buffer.length(); at += MAX_WRITE_BYTES) {
                out.write(ByteBuffer.wrap(
                        buffer.array(), (int) at, (int) Math.min(MAX_WRITE_BYTES, buffer.length() - at)));
            }
        } catch (Throwable e) {
            torn = true;
            Faults.logIfFails("remove a partial write from the append only file", () -> out.truncate(fileBytes));
            throw e;
        }
        fileBytes += buffer.length();
        writtenPosition += buffer.length();
        buffer.resize(0);
        if (buffer.capacity() > KEPT_BYTES) {
            buffer.trim();
        }
    }

    void sync() throws IOException {
        requireNonNull(file).sync();
        syncedPosition = writtenPosition;
    }

    /** Syncs on another thread. {@code outcome} runs on {@code executor}, after a success has been noted. */
    void syncInBackground(Executor executor, SnapshotFiles.Outcome outcome) {
        Disk.Output out = requireNonNull(file);
        long position = writtenPosition;
        backgroundIo.run(() -> {
            try {
                out.sync();
                executor.execute(() -> {
                    syncedPosition = Math.max(syncedPosition, position);
                    outcome.done(null);
                });
            } catch (Throwable e) {
                executor.execute(() -> outcome.done(Faults.asIoException(e)));
            }
        });
    }
}

package dev.tazza.persistence.aof;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.BooleanSetting;
import dev.tazza.encoding.Sds;
import dev.tazza.engine.Journal;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.Faults;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.InstantSource;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Carries the journal into the incr file that is being written. Entries collect in a buffer of bounded size; what does
 * not fit goes to the file at once, from where it lies. The buffer grows further only while the disk fails.
 *
 * <p>A position counts all that the journal has ever given, across files: {@code synced <= written <= position}.
 *
 * <pre>
 * file    | whole units | start of a large unit |   buffer | its rest | more units |
 *                  wholeBytes               fileBytes
 * </pre>
 */
final class AofWriter implements Journal.Sink {
    /** Also the most for one write, since the JDK copies each through native memory of its size. */
    private static final int BUFFER_BYTES = 1 << 20;

    private static final long NO_UNIT = -1;

    private final BooleanSetting timestamps;
    private final InstantSource clock;
    private final BackgroundIo backgroundIo;
    private Sds buffer = new Sds();
    private Disk.@Nullable Output file;
    private long fileBytes;
    private long wholeBytes;

    /** Where in the file the unit that is arriving begins, or will. */
    private long unitOffset = NO_UNIT;

    private long position;
    private long writtenPosition;
    private long syncedPosition;
    private long stampedSecond;

    /** Whether the file may hold bytes beyond {@link #fileBytes}, as after a write that failed. */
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
        wholeBytes = bytes;
    }

    /** Drops whatever has not been written, and leaves the file with whole units only. */
    void close() {
        Disk.Output out = file;
        if (out != null) {
            if (torn || wholeBytes < fileBytes) {
                Faults.logIfFails("remove an unfinished entry from the append only file", () -> {
                    out.truncate(wholeBytes);
                    out.sync();
                });
            }
            // After any sync that is under way.
            backgroundIo.attempt("close the append only file", out);
        }
        file = null;
        writtenPosition = position;
        buffer = new Sds();
        unitOffset = NO_UNIT;
        stampedSecond = 0;
        torn = false;
        incomplete = false;
    }

    /** Without a file the bytes are only counted, so that their author is known to have unconfirmed writes. */
    @Override
    public void append(Slice bytes) {
        position += bytes.length();
        if (file == null || incomplete) {
            return;
        }
        try {
            if (unitOffset == NO_UNIT) {
                beginUnit();
            }
            if (bytes.length() <= BUFFER_BYTES - buffer.length() || !writeThrough(bytes)) {
                buffer.append(bytes);
            }
        } catch (OutOfMemoryError | ArithmeticException tooLarge) {
            lose();
        }
    }

    @Override
    public long endUnit() {
        unitOffset = NO_UNIT;
        return position;
    }

    @Override
    public void abandonUnit() {
        if (unitOffset == NO_UNIT) {
            return;
        }
        if (unitOffset < fileBytes) {
            fileBytes = unitOffset;
            torn = true;
        }
        buffer.resize((int) (unitOffset - fileBytes));
        unitOffset = NO_UNIT;
        stampedSecond = 0;
    }

    /** The loss takes up a position, which no write to this file will reach. */
    @Override
    public void lose() {
        incomplete = true;
        position++;
    }

    long position() {
        return position;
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

    boolean hasFile() {
        return file != null;
    }

    boolean hasUnwritten() {
        return position > writtenPosition && file != null;
    }

    boolean hasUnsynced() {
        return writtenPosition > syncedPosition;
    }

    boolean isIncomplete() {
        return incomplete;
    }

    /** Hands the buffer to the system. Whatever this throws, the buffer is kept and a later call tries again. */
    void write() throws IOException {
        if (incomplete) {
            throw new IOException("Out of memory");
        }
        writeBuffer();
        writtenPosition = position;
    }

    void sync() throws IOException {
        requireNonNull(file).sync();
        syncedPosition = writtenPosition;
    }

    /** A sync for another thread to run. It gives the position to {@link #synced note}. */
    Callable<Long> prepareSync() {
        Disk.Output out = requireNonNull(file);
        long reached = writtenPosition;
        return () -> {
            out.sync();
            return reached;
        };
    }

    void synced(long reached) {
        syncedPosition = Math.max(syncedPosition, reached);
    }

    private void beginUnit() {
        unitOffset = fileBytes + buffer.length();
        if (timestamps.get() && clock.millis() / 1000 > stampedSecond) {
            stampedSecond = clock.millis() / 1000;
            buffer.append(timestamp(stampedSecond));
        }
    }

    /** Empties the buffer, and writes {@code bytes} too if they would fill it. Returns whether they were written. */
    private boolean writeThrough(Slice bytes) {
        if (torn || buffer.length() > BUFFER_BYTES) {
            // The disk has failed. It gets its next chance from write(), and not from each entry.
            return false;
        }
        try {
            writeBuffer();
            if (bytes.length() <= BUFFER_BYTES) {
                return false;
            }
            writeToFile(bytes.array(), bytes.offset(), bytes.length());
            return true;
        } catch (Throwable e) {
            // Nothing is lost or confirmed. This cycle's write() tries again, and its caller reports a failure.
            return false;
        }
    }

    private void writeBuffer() throws IOException {
        writeToFile(buffer.array(), 0, buffer.length());
        wholeBytes = unitOffset == NO_UNIT ? fileBytes : unitOffset;
        buffer.resize(0);
        if (buffer.capacity() > 2 * BUFFER_BYTES) {
            buffer.trim();
        }
    }

    private void writeToFile(byte[] array, int offset, int length) throws IOException {
        Disk.Output out = requireNonNull(file);
        if (torn) {
            out.truncate(fileBytes);
        }
        torn = true;
        try {
            for (int left = length; left > 0; left -= BUFFER_BYTES) {
                out.write(ByteBuffer.wrap(array, offset + length - left, Math.min(left, BUFFER_BYTES)));
            }
        } catch (Throwable e) {
            Faults.logIfFails("remove a partial write from the append only file", () -> out.truncate(fileBytes));
            throw e;
        }
        torn = false;
        fileBytes += length;
    }
}

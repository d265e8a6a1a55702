package dev.tazza.replication.primary;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.FileErrors;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.Faults;
import dev.tazza.replication.backlog.ReplicationBacklog;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A queue of bytes in a file, for the part of a diskless sync that had to be encoded before the replicas could take it.
 * The file loses its name as soon as it is open, so no crash leaves it behind. Once the disk has refused anything, the
 * rest of the queue is in memory.
 */
final class Spool {
    private static final Logger LOG = LoggerFactory.getLogger(Spool.class);
    private static final int PIECE_BYTES = 256 << 10;

    private final ReplicationBacklog refused = new ReplicationBacklog(0);
    private final byte[] piece = new byte[PIECE_BYTES];
    private Disk.@Nullable Output out;
    private InputStream in = InputStream.nullInputStream();
    private long bytesInFile;
    private long refusedPosition;

    Spool(Disk disk, Path file) {
        try {
            out = disk.create(file);
            in = disk.read(file);
        } catch (IOException e) {
            stopWriting(e);
        }
        if (disk.exists(file)) {
            Faults.logIfFails("remove " + file, () -> disk.delete(file));
        }
    }

    boolean isEmpty() {
        return bytesInFile == 0 && refusedPosition == refused.end();
    }

    long memoryBytes() {
        return refused.memoryBytes();
    }

    void append(Slice bytes) {
        int at = 0;
        try {
            while (out != null && at < bytes.length()) {
                // The JDK copies what it writes into direct memory, all at once.
                int count = Math.min(PIECE_BYTES, bytes.length() - at);
                out.write(ByteBuffer.wrap(bytes.array(), bytes.offset() + at, count));
                at += count;
                bytesInFile += count;
            }
        } catch (IOException e) {
            stopWriting(e);
        }
        refused.append(bytes.sub(at, bytes.length()));
    }

    /** The oldest bytes, of which there must be some, on loan until the next call. */
    Slice take() throws IOException {
        if (bytesInFile == 0) {
            refused.releaseBefore(refusedPosition);
            Slice oldest = refused.read(refusedPosition, new Slice());
            refusedPosition += oldest.length();
            return oldest;
        }
        int count = (int) Math.min(PIECE_BYTES, bytesInFile);
        if (in.readNBytes(piece, 0, count) < count) {
            throw new EOFException("The spool of a full sync has been cut short");
        }
        bytesInFile -= count;
        return new Slice().set(piece, 0, count);
    }

    void close() {
        closeOutput();
        Faults.logIfFails("close the spool of a full sync", in);
    }

    private void stopWriting(IOException cause) {
        LOG.warn("A full sync cannot spool to disk, and goes on in memory: {}", FileErrors.describe(cause));
        closeOutput();
    }

    private void closeOutput() {
        if (out != null) {
            Faults.logIfFails("close the spool of a full sync", out);
            out = null;
        }
    }
}

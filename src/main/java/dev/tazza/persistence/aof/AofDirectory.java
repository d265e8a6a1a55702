package dev.tazza.persistence.aof;

import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.config.type.FileErrors;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.Faults;
import dev.tazza.persistence.LoadException;
import dev.tazza.persistence.aof.Manifest.Part;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The AOF's directory and its manifest. The manifest is replaced in one step, and only after the files that it names
 * are durable, so a crash at any moment leaves an AOF that loads. A file that exists is never reused.
 */
final class AofDirectory {
    private static final Logger LOG = LoggerFactory.getLogger(AofDirectory.class);
    private static final int MAX_MANIFEST_BYTES = 16 << 20;

    private final Disk disk;
    private final Path parent;
    private final Path directory;
    private final String prefix;
    private Manifest manifest = Manifest.EMPTY;
    /** Whether the base is the single file of a Redis before 7, still in its old place. */
    private boolean singleFile;

    /** Reads the manifest, if there is one. Throws {@link LoadException}. */
    AofDirectory(Disk disk, Settings settings) {
        this.disk = disk;
        parent = settings.general.dir.get();
        directory = settings.general.dir.resolve(settings.aof.appenddirname);
        prefix = settings.aof.appendfilename.get();
        if (disk.exists(manifestPath())) {
            manifest = readManifest();
        }
    }

    Path path() {
        return directory;
    }

    Manifest manifest() {
        return manifest;
    }

    Path pathOf(Part part) {
        return (singleFile ? parent : directory).resolve(part.name());
    }

    /** Where the writes collect that are made while an AOF that has just been switched on gets its first base. */
    Path unlistedIncr() {
        return directory.resolve("temp-" + prefix + ".incr");
    }

    /** Takes an old single-file AOF for the base, if there is one and nothing newer. No file changes yet. */
    void adoptSingleFile() {
        Part old = new Part(prefix, 1);
        boolean unmoved = manifest.parts().equals(List.of(old)) && !disk.exists(pathOf(old));
        if ((manifest.parts().isEmpty() || unmoved) && disk.exists(parent.resolve(prefix))) {
            manifest = Manifest.EMPTY.rebased(old, null);
            singleFile = true;
        }
    }

    /** Makes the directory if need be, and moves an adopted single file into it. */
    void prepare() throws IOException {
        if (!disk.exists(directory)) {
            disk.createDirectory(directory);
        }
        disk.syncDirectory(parent);
        if (singleFile) {
            commit(manifest);
            disk.rename(parent.resolve(prefix), directory.resolve(prefix));
            singleFile = false;
            disk.syncDirectory(directory);
            disk.syncDirectory(parent);
            LOG.info("Moved the single-file AOF {} into {}", prefix, directory);
        }
    }

    Part nextBase(boolean rdb) {
        return unusedAfter(manifest.base(), rdb ? ".base.rdb" : ".base.aof");
    }

    Part nextIncr() {
        return unusedAfter(manifest.lastIncr(), ".incr.aof");
    }

    /** The size of all the files to load. */
    long bytes() throws IOException {
        long bytes = 0;
        for (Part part : manifest.parts()) {
            bytes += disk.size(pathOf(part));
        }
        return bytes;
    }

    /** Makes {@code next} the manifest. If that fails while the old one is in place, its new files are deleted. */
    void commit(Manifest next) throws IOException {
        Path temporary = directory.resolve("temp-" + prefix + ".manifest");
        try {
            try (Disk.Output out = disk.create(temporary)) {
                out.write(ByteBuffer.wrap(next.format().toBytes()));
                out.sync();
            }
            disk.syncDirectory(directory);
            disk.rename(temporary, manifestPath());
        } catch (Throwable e) {
            discard(temporary);
            next.parts().stream()
                    .filter(part -> !manifest.parts().contains(part))
                    .forEach(part -> discard(pathOf(part)));
            throw e;
        }
        disk.syncDirectory(directory);
        manifest = next;
    }

    /** No data depends on it, so a failure is only logged. */
    void noteSpan(OffsetSpan span) {
        if (!span.equals(manifest.span())) {
            Faults.logIfFails("note the replication offset in the AOF manifest", () -> commit(manifest.withSpan(span)));
        }
    }

    /** Unlinking a large file is slow, so it is left to another thread; a crash before that has run only leaks it. */
    void deleteHistory(BackgroundIo backgroundIo) {
        List<Path> history = manifest.history().stream().map(this::pathOf).toList();
        if (!history.isEmpty()) {
            Faults.logIfFails("remove the replaced AOF files", () -> {
                commit(manifest.withoutHistory());
                history.forEach(file -> backgroundIo.run(() -> discard(file)));
            });
        }
    }

    void discard(Path file) {
        Faults.logIfFails("remove " + file, () -> disk.delete(file));
    }

    private Part unusedAfter(@Nullable Part last, String suffix) {
        long first = last == null ? 1 : last.sequence() + 1;
        // The bound is for a directory that cannot be searched, where every name seems to be taken.
        Part part = new Part(prefix + "." + first + suffix, first);
        for (long sequence = first + 1; sequence < first + 1000 && isUsed(part); sequence++) {
            part = new Part(prefix + "." + sequence + suffix, sequence);
        }
        return part;
    }

    private boolean isUsed(Part part) {
        return disk.exists(pathOf(part)) || manifest.history().contains(part);
    }

    private Path manifestPath() {
        return directory.resolve(prefix + ".manifest");
    }

    private Manifest readManifest() {
        String context = "Error reading the AOF manifest " + manifestPath() + ": ";
        try (InputStream in = disk.read(manifestPath())) {
            byte[] content = in.readNBytes(MAX_MANIFEST_BYTES);
            if (in.read() >= 0) {
                throw new LoadException("it is larger than " + MAX_MANIFEST_BYTES + " bytes");
            }
            Manifest read = Manifest.parse(Slice.of(content));
            read.parts().forEach(this::pathOf);
            return read;
        } catch (IOException e) {
            throw new LoadException(context + FileErrors.describe(e));
        } catch (LoadException | InvalidPathException e) {
            throw new LoadException(context + e.getMessage());
        }
    }
}

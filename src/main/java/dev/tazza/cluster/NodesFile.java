package dev.tazza.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.tazza.cluster.topology.NodesFileParser;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.config.Settings;
import dev.tazza.config.type.FileErrors;
import dev.tazza.engine.StartupException;
import dev.tazza.persistence.Disk;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Where a node keeps its topology. An embedded server without a directory keeps it in memory. */
public final class NodesFile {
    private final Settings settings;
    private final Disk disk;
    private final @Nullable AtomicReference<String> memory;
    /** It stays the same if {@code dir} changes, since the lock does. */
    private final Path file;

    private @Nullable FileChannel lock;

    public NodesFile(Settings settings, Disk disk) {
        this.settings = settings;
        this.disk = disk;
        memory = settings.launch.nodesInMemory();
        file = settings.general.dir.resolve(settings.cluster.clusterConfigFile).toAbsolutePath();
    }

    /** Takes the file for this server, and reads it. Gives null if the node is new. */
    @Nullable
    Topology open() {
        try {
            return NodesFileParser.parse(
                    memory == null ? lockAndRead() : requireNonNull(memory.get()), settings.tls.tlsCluster.get());
        } catch (IOException e) {
            throw new StartupException(
                    "Cannot open the cluster config file " + file + ": " + FileErrors.describe(e), e);
        } catch (NodesFileParser.CorruptFileException e) {
            throw new StartupException(
                    "Unrecoverable error: corrupted cluster config file " + file + ": " + e.getMessage(), e);
        }
    }

    void save(String text) throws IOException {
        if (memory != null) {
            memory.set(text);
            return;
        }
        Path temporary = sibling(".tmp");
        try (Disk.Output out = disk.create(temporary)) {
            out.write(ByteBuffer.wrap(text.getBytes(ISO_8859_1)));
            out.sync();
        }
        disk.rename(temporary, file);
        disk.syncDirectory(requireNonNull(file.getParent()));
    }

    void close() {
        try {
            if (lock != null) {
                lock.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The lock is on a file of its own, because each save replaces the other. */
    private String lockAndRead() throws IOException {
        lock = FileChannel.open(sibling(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (!tryLock(lock)) {
            throw new StartupException("Sorry, the cluster configuration file " + file
                    + " is already used by a different node." + " Give each node its own dir or cluster-config-file.");
        }
        if (!disk.exists(file)) {
            return "";
        }
        try (InputStream in = disk.read(file)) {
            return new String(in.readAllBytes(), ISO_8859_1);
        }
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisJvm) {
            return false;
        }
    }

    private Path sibling(String suffix) {
        return file.resolveSibling(file.getFileName() + suffix);
    }
}

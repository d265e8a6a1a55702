package dev.tazza.persistence;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * A disk in memory that promises no more than POSIX does. A step that fails may be half done, a sync that fails drops
 * what it was to keep, and a loss of power keeps any part of what was not synced.
 */
public final class FaultyDisk implements Disk {
    /** Hears of each step that changes something, before it happens. */
    @FunctionalInterface
    public interface Plan {
        boolean fails(String step, Path file);
    }

    private static final class Node {
        byte[] content = {};
        /** What the medium holds. Up to {@link #cleanBytes} the system believes that to be the content. */
        byte[] stored = {};

        int cleanBytes;
    }

    private final Map<Path, Node> names = new TreeMap<>();
    private final Map<Path, Node> storedNames = new TreeMap<>();
    private volatile Plan faults = (step, file) -> false;
    private volatile Plan readFaults = (step, file) -> false;

    public void inject(Plan injected) {
        faults = injected;
    }

    public void injectIntoReads(Plan injected) {
        readFaults = injected;
    }

    public void repair() {
        inject((step, file) -> false);
    }

    /** The disk as it would be found if the process were killed now, once the system had written everything out. */
    public synchronized FaultyDisk afterKill() {
        FaultyDisk found = new FaultyDisk();
        names.forEach((name, node) -> found.put(name, node.content));
        return found;
    }

    /** The disk as it might be found if the power failed now. */
    public synchronized FaultyDisk afterPowerLoss(RandomGenerator random) {
        FaultyDisk found = new FaultyDisk();
        for (Path name : Stream.concat(names.keySet().stream(), storedNames.keySet().stream())
                .distinct()
                .toList()) {
            Node node = (random.nextBoolean() ? names : storedNames).get(name);
            if (node != null) {
                found.put(
                        name,
                        random.nextBoolean()
                                ? node.stored
                                : flushed(node, random.nextInt(node.cleanBytes, node.content.length + 1)));
            }
        }
        return found;
    }

    public synchronized void put(Path file, byte[] content) {
        Node node = new Node();
        node.content = content;
        node.stored = content;
        node.cleanBytes = content.length;
        names.put(file, node);
        storedNames.put(file, node);
    }

    public synchronized List<String> fileNames() {
        return names.keySet().stream()
                .map(file -> file.getFileName().toString())
                .toList();
    }

    @Override
    public Output create(Path file) throws IOException {
        step("create", file);
        synchronized (this) {
            names.put(file, new Node());
        }
        return append(file);
    }

    @Override
    public Output append(Path file) throws IOException {
        return new OpenFile(file, find(file));
    }

    @Override
    public synchronized InputStream read(Path file) throws IOException {
        return new FileInput(file, find(file));
    }

    @Override
    public synchronized long size(Path file) throws IOException {
        return find(file).content.length;
    }

    @Override
    public synchronized boolean exists(Path file) {
        return names.containsKey(file);
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        step("rename", to);
        synchronized (this) {
            names.put(to, find(from));
            names.remove(from);
        }
    }

    @Override
    public void delete(Path file) throws IOException {
        step("delete", file);
        synchronized (this) {
            names.remove(file);
        }
    }

    @Override
    public void createDirectory(Path directory) throws IOException {
        step("mkdir", directory);
    }

    @Override
    public void syncDirectory(Path directory) throws IOException {
        step("sync directory", directory);
        synchronized (this) {
            storedNames.keySet().removeIf(file -> file.getParent().equals(directory));
            names.keySet().stream()
                    .filter(file -> file.getParent().equals(directory))
                    .forEach(file -> storedNames.put(file, names.get(file)));
        }
    }

    private static byte[] flushed(Node node, int length) {
        byte[] stored = Arrays.copyOf(node.stored, length);
        System.arraycopy(node.content, node.cleanBytes, stored, node.cleanBytes, length - node.cleanBytes);
        return stored;
    }

    private synchronized Node find(Path file) throws NoSuchFileException {
        if (!names.containsKey(file)) {
            throw new NoSuchFileException(file.toString());
        }
        return names.get(file);
    }

    private void step(String step, Path file) throws IOException {
        if (faults.fails(step, file)) {
            throw new IOException("No space left on device");
        }
    }

    /** Like a real one, it sees what is written after it has been opened. */
    private final class FileInput extends InputStream {
        private final Path file;
        private final Node node;
        private int position;

        FileInput(Path file, Node node) {
            this.file = file;
            this.node = node;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            if (readFaults.fails("read", file)) {
                throw new IOException("Input/output error");
            }
            synchronized (FaultyDisk.this) {
                if (position >= node.content.length) {
                    return length == 0 ? 0 : -1;
                }
                int count = Math.min(length, node.content.length - position);
                System.arraycopy(node.content, position, target, offset, count);
                position += count;
                return count;
            }
        }
    }

    private final class OpenFile implements Output {
        private final Path file;
        private final Node node;

        OpenFile(Path file, Node node) {
            this.file = file;
            this.node = node;
        }

        @Override
        public void write(ByteBuffer bytes) throws IOException {
            add(bytes, bytes.remaining() / 2);
            step("write", file);
            add(bytes, bytes.remaining());
        }

        @Override
        public void truncate(long size) throws IOException {
            step("truncate", file);
            synchronized (FaultyDisk.this) {
                node.content = Arrays.copyOf(node.content, (int) size);
                node.cleanBytes = Math.min(node.cleanBytes, (int) size);
            }
        }

        @Override
        public void sync() throws IOException {
            boolean fails = faults.fails("sync", file);
            synchronized (FaultyDisk.this) {
                node.stored = fails ? node.stored : flushed(node, node.content.length);
                node.cleanBytes = node.content.length;
            }
            if (fails) {
                throw new IOException("Input/output error");
            }
        }

        @Override
        public void close() {}

        private void add(ByteBuffer bytes, int count) {
            synchronized (FaultyDisk.this) {
                node.content = Arrays.copyOf(node.content, node.content.length + count);
                bytes.get(node.content, node.content.length - count, count);
            }
        }
    }
}

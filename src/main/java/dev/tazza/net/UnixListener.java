package dev.tazza.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tazza.engine.Link;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipalNotFoundException;
import java.util.concurrent.ThreadLocalRandom;

/** A Unix socket and its file. */
final class UnixListener {
    /** What fits a socket address on Linux. */
    private static final int MAX_PATH_BYTES = 107;

    private final Acceptor acceptor;
    private final Path file;

    /** {@code mode} is the file's permissions, or 0 to leave them to the umask. {@code group} may be empty. */
    UnixListener(Acceptor acceptor, Path file, int mode, String group) throws IOException {
        this.acceptor = acceptor;
        this.file = file;
        if (file.toString().getBytes(UTF_8).length > MAX_PATH_BYTES) {
            throw new IOException("the path is longer than " + MAX_PATH_BYTES + " bytes");
        }
        if (Files.isRegularFile(file) || Files.isDirectory(file)) {
            throw new IOException("something that is not a socket has that name");
        }
        Files.deleteIfExists(file);
        if (mode == 0 && group.isEmpty()) {
            listen(file);
        } else {
            listenRestricted(mode, group);
        }
    }

    void removeFile() throws IOException {
        Files.deleteIfExists(file);
    }

    /** Nobody can reach the socket before it has its permissions: it is made in a private directory and then moved. */
    private void listenRestricted(int mode, String group) throws IOException {
        Path shelter = file.resolveSibling(
                "." + Integer.toHexString(ThreadLocalRandom.current().nextInt()));
        Path draft = shelter.resolve("s");
        Files.createDirectory(
                shelter, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        try {
            listen(draft);
            if (!group.isEmpty()) {
                Files.setAttribute(draft, "posix:group", findGroup(group));
            }
            if (mode != 0) {
                Files.setAttribute(draft, "unix:mode", mode);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
            Files.delete(shelter);
        }
    }

    private GroupPrincipal findGroup(String name) throws IOException {
        try {
            return file.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByGroupName(name);
        } catch (UserPrincipalNotFoundException e) {
            throw new IOException("there is no group '" + name + "'", e);
        }
    }

    private void listen(Path path) throws IOException {
        Transport transport = acceptor.transport();
        String end = file + ":0";
        acceptor.listen(
                transport::newUnixListener,
                transport.unixAddress(path.toString()),
                channel -> new Link.Ends(end, end, true, true, false, Transport.descriptor(channel)));
    }
}

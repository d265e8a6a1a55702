package dev.tazza.script.lua;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Collections;
import java.util.Set;
import party.iroiro.luajava.lua51.Lua51;

/**
 * Loads Lua safely. The binding unpacks its library to a path that anyone can predict, and runs a file that is there
 * already if its CRC matches. So the directory is first made private, or refused.
 */
final class NativeLibrary {
    private static final Set<PosixFilePermission> WRITABLE_BY_OTHERS =
            Set.of(PosixFilePermission.GROUP_WRITE, PosixFilePermission.OTHERS_WRITE);

    private NativeLibrary() {}

    /** Throws {@link LinkageError} or a runtime exception if the library does not load. */
    static Lua51 openLua() {
        Path directory = Path.of(System.getProperty("java.io.tmpdir"), "libgdx" + System.getProperty("user.name"));
        try {
            // On Windows each user has a temporary directory of its own.
            if (directory.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                claim(directory);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Lua51();
    }

    /** Makes the directory if need be, and throws unless no one else can put anything into it. */
    static void claim(Path directory) throws IOException {
        Files.createDirectories(
                directory, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        PosixFileAttributes found =
                Files.readAttributes(directory, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        if (!found.isDirectory()
                || !found.owner().equals(ownerOfNewFiles(requireNonNull(directory.getParent())))
                || !Collections.disjoint(found.permissions(), WRITABLE_BY_OTHERS)) {
            throw new IOException(
                    directory + " is not private to this user. Remove it, or set java.io.tmpdir to another place");
        }
    }

    /** In a container the user may have no name to look up. */
    private static UserPrincipal ownerOfNewFiles(Path directory) throws IOException {
        Path probe = Files.createTempFile(directory, "tazza", null);
        try {
            return Files.getOwner(probe);
        } finally {
            Files.delete(probe);
        }
    }
}

package dev.tazza.script.lua;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import party.iroiro.luajava.lua51.Lua51Natives;

/**
 * Loads Lua's native library, in place of the binding's own loader. That one unpacks over a file that every process of
 * the user shares, which crashes those that have it mapped, and falls back to the working directory.
 *
 * <p>Here the library comes from the directory that {@code tazza.native.dir} names, with nothing written. Otherwise it
 * is unpacked to a new private file, which is removed once it is mapped. So no two processes or class loaders meet in
 * one file.
 */
public final class NativeLibrary {
    /** Its message is the remedy. */
    public static final class Unavailable extends RuntimeException {
        private static final long serialVersionUID = 1;

        private Unavailable(String message, Throwable cause) {
            super(message, cause);
        }

        /** All the causes, on one line. They name paths, and so are for the log alone. */
        public String causes() {
            Throwable failure = requireNonNull(getCause());
            return Stream.concat(Stream.of(failure, failure.getCause()), Stream.of(failure.getSuppressed()))
                    .filter(Objects::nonNull)
                    .map(Throwable::toString)
                    .collect(Collectors.joining("; "));
        }
    }

    private static final String DIRECTORY_PROPERTY = "tazza.native.dir";

    private NativeLibrary() {}

    /** Does nothing if this class loader has the library already. */
    static void load() {
        String name = fileName(System.getProperty("os.name"), System.getProperty("os.arch"));
        try {
            AtomicReference<String> loadedFrom = bindingsRecord();
            // The binding's own loader takes the same lock, and stands back once this is set.
            synchronized (loadedFrom) {
                if (loadedFrom.get() == null) {
                    Path file = map(name);
                    Method initialize = Lua51Natives.class.getDeclaredMethod("initBindings");
                    initialize.setAccessible(true);
                    if (!initialize.invoke(null).equals(0)) {
                        throw new IOException("the binding did not find its classes");
                    }
                    loadedFrom.set(file.toString());
                }
            }
        } catch (IOException | ReflectiveOperationException | LinkageError | RuntimeException e) {
            throw new Unavailable(
                    "Set java.io.tmpdir to a directory that can be written and allows execution, or "
                            + DIRECTORY_PROPERTY + " to one that holds " + name,
                    e);
        }
    }

    /** The name that the library for a platform has in the binding's jar. */
    static String fileName(String system, String architecture) {
        String stem = "lua51"
                + switch (architecture) {
                    case "amd64", "x86_64" -> "64";
                    case "x86", "i386", "i686" -> "";
                    case "aarch64" -> "arm64";
                    default -> architecture;
                };
        String family = system.toLowerCase(Locale.ROOT);
        return family.startsWith("windows")
                ? stem + ".dll"
                : "lib" + stem + (family.startsWith("mac") ? ".dylib" : ".so");
    }

    private static Path map(String name) throws IOException {
        String directory = System.getProperty(DIRECTORY_PROPERTY, "");
        if (directory.isEmpty()) {
            return mapCopy(name);
        }
        Path unpacked = Path.of(directory, name).toAbsolutePath();
        try {
            System.load(unpacked.toString());
            return unpacked;
        } catch (UnsatisfiedLinkError refusal) {
            // The file may be missing, or belong to another class loader: the JVM gives each file to one only.
            try {
                return mapCopy(name);
            } catch (IOException | UnsatisfiedLinkError e) {
                e.addSuppressed(refusal);
                throw e;
            }
        }
    }

    private static Path mapCopy(String name) throws IOException {
        try (InputStream library = Lua51Natives.class.getResourceAsStream("/" + name)) {
            if (library == null) {
                throw new IOException(name + " is not on the class path");
            }
            Path copy = Files.createTempFile("tazza-", "-" + name).toAbsolutePath();
            try {
                try (OutputStream out = Files.newOutputStream(copy)) {
                    library.transferTo(out);
                }
                System.load(copy.toString());
                return copy;
            } finally {
                // Windows does not remove a file that is mapped.
                if (!copy.toFile().delete()) {
                    copy.toFile().deleteOnExit();
                }
            }
        }
    }

    @SuppressWarnings("unchecked")
    private static AtomicReference<String> bindingsRecord() throws ReflectiveOperationException {
        Field field = Lua51Natives.class.getDeclaredField("loaded");
        field.setAccessible(true);
        return (AtomicReference<String>) field.get(null);
    }
}

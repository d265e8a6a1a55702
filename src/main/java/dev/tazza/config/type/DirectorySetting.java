package dev.tazza.config.type;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;

/** The server's working directory. A Java process cannot change its own, so every file is found through this. */
public final class DirectorySetting extends Setting {
    private Path value = Path.of("").toAbsolutePath();

    public DirectorySetting(String names) {
        super(names);
    }

    /** An absolute path. */
    public Path get() {
        return value;
    }

    /** Where the file that another setting names is. */
    public Path resolve(TextSetting file) {
        return resolve(file.get());
    }

    /** Throws {@link InvalidSettingException} for a name that this platform cannot spell. */
    public Path resolve(String file) {
        try {
            return value.resolve(file);
        } catch (InvalidPathException e) {
            throw new InvalidSettingException("Not a valid path in this locale: " + e.getReason());
        }
    }

    /**
     * Throws {@link InvalidSettingException} if this lies in the working directory and the JVM has misread that one's
     * name, as it does with letters that the locale lacks. The files would be sought, and written, somewhere else.
     */
    public void requireSpelledRight() {
        Path believed = Path.of("").toAbsolutePath();
        String name = System.getProperty("user.dir");
        boolean suspect = name.contains("?") || name.contains("\uFFFD");
        if (suspect && value.startsWith(believed) && !isWorkingDirectory(believed)) {
            throw new InvalidSettingException("The name of the working directory cannot be spelled in this locale ("
                    + System.getProperty("sun.jnu.encoding") + "). Set LC_ALL to one that can, such as C.UTF-8.");
        }
    }

    private static boolean isWorkingDirectory(Path directory) {
        Path real = Path.of("/proc/self/cwd");
        try {
            return Files.exists(real) ? Files.isSameFile(directory, real) : Files.isDirectory(directory);
        } catch (IOException absent) {
            return false;
        }
    }

    @Override
    public void parse(String text) {
        try {
            Path directory = resolve(Slice.of(text).toUtf8()).toRealPath();
            if (text.isEmpty() || !Files.isDirectory(directory)) {
                throw new InvalidSettingException(text.isEmpty() ? FileErrors.NO_SUCH_FILE : "Not a directory");
            }
            value = directory;
        } catch (IOException e) {
            throw new InvalidSettingException(FileErrors.describe(e));
        }
    }

    @Override
    public String format() {
        return Slice.ofUtf8(value.toString()).toString();
    }

    @Override
    public String accepts() {
        return "path";
    }

    @Override
    public List<String> lines() {
        return List.of(Words.quote(Slice.of(format())));
    }

    /** The default is wherever the process starts, which may differ the next time. */
    @Override
    public boolean isDefault() {
        return false;
    }
}

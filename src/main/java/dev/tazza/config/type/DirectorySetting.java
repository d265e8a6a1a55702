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

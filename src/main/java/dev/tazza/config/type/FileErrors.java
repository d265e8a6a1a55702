package dev.tazza.config.type;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** The cause of a failed file operation in the system's words, which the JDK leaves out of some exceptions. */
public final class FileErrors {
    static final String NO_SUCH_FILE = "No such file or directory";

    private FileErrors() {}

    public static String describe(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return NO_SUCH_FILE;
        }
        if (failure instanceof AccessDeniedException) {
            return "Permission denied";
        }
        String reason = failure instanceof FileSystemException known ? known.getReason() : failure.getMessage();
        return reason == null ? failure.toString() : reason;
    }
}

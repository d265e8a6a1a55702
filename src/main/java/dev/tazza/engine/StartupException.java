package dev.tazza.engine;

import org.jspecify.annotations.Nullable;

/** A reason that the server cannot start, in one line that its operator can act on. */
public final class StartupException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public StartupException(String message) {
        super(message);
    }

    public StartupException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}

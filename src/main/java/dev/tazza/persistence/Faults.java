package dev.tazza.persistence;

import static java.util.Objects.requireNonNull;

import dev.tazza.config.type.FileErrors;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings every way in which saving or loading can fail into one form. */
public final class Faults {
    private static final Logger LOG = LoggerFactory.getLogger(Faults.class);

    private Faults() {}

    public static IOException asIoException(Throwable failure) {
        if (failure instanceof IOException io) {
            return io;
        }
        if (failure instanceof UncheckedIOException wrapper) {
            return requireNonNull(wrapper.getCause());
        }
        if (failure instanceof OutOfMemoryError) {
            return new IOException("Out of memory (" + failure.getMessage() + ")", failure);
        }
        LOG.error("Unexpected failure", failure);
        return new IOException(failure);
    }

    /** For a step of cleaning up, whose failure loses nothing. */
    public static void logIfFails(String what, Closeable step) {
        try {
            step.close();
        } catch (Throwable e) {
            LOG.warn("Could not {}: {}", what, FileErrors.describe(asIoException(e)));
        }
    }
}

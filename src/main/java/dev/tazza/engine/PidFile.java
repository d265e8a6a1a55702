package dev.tazza.engine;

import dev.tazza.config.GeneralSettings;
import dev.tazza.config.type.FileErrors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The file that {@code pidfile} names, which lasts as long as the process. */
public final class PidFile {
    private static final Logger LOG = LoggerFactory.getLogger(PidFile.class);

    private final GeneralSettings settings;

    public PidFile(GeneralSettings settings) {
        this.settings = settings;
    }

    /** As in Redis, a file that cannot be written does not stop the start. */
    public void write() {
        if (settings.pidfile.isEmpty()) {
            return;
        }
        Path file = settings.dir.resolve(settings.pidfile);
        try {
            Files.writeString(file, ProcessHandle.current().pid() + "\n");
            file.toFile().deleteOnExit();
        } catch (IOException e) {
            LOG.warn("Failed to write PID file: {}", FileErrors.describe(e));
        }
    }
}

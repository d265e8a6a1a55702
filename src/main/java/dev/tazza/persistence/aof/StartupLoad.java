package dev.tazza.persistence.aof;

import static java.util.Objects.requireNonNull;

import dev.tazza.config.AofSettings;
import dev.tazza.engine.StartupException;
import dev.tazza.persistence.Disk;
import dev.tazza.persistence.LoadException;
import dev.tazza.persistence.RdbFileLoader;
import dev.tazza.persistence.RdbSaver;
import java.util.concurrent.CancellationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides which files a starting server takes its dataset from. */
public final class StartupLoad {
    private static final Logger LOG = LoggerFactory.getLogger(StartupLoad.class);

    private final AofSettings settings;
    private final AppendOnlyFile aof;
    private final RdbFileLoader rdbLoader;
    private final RdbSaver rdbSaver;
    private final Disk disk;

    public StartupLoad(
            AofSettings settings, AppendOnlyFile aof, RdbFileLoader rdbLoader, RdbSaver rdbSaver, Disk disk) {
        this.settings = settings;
        this.aof = aof;
        this.rdbLoader = rdbLoader;
        this.rdbSaver = rdbSaver;
        this.disk = disk;
    }

    /** Throws {@link StartupException}. */
    public void run() {
        LOG.info("Server initialized");
        try {
            if (settings.appendonly.get()) {
                aof.loadAtStart(this::loadRdbForAof);
            } else {
                rdbLoader.loadAtStart(rdbSaver.path());
            }
            rdbSaver.forgetChanges();
        } catch (LoadException e) {
            throw new StartupException(requireNonNull(e.getMessage()), e);
        } catch (CancellationException e) {
            LOG.info("Loading was given up for the shutdown.");
        }
    }

    /** Redis would start empty here, and its next save would replace the only copy of the data. */
    private void loadRdbForAof() {
        if (disk.exists(rdbSaver.path())) {
            LOG.warn("There is no AOF yet, so {} is loaded and the AOF is written from it.", rdbSaver.path());
            rdbLoader.loadAtStart(rdbSaver.path());
        }
    }
}

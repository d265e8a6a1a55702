package dev.tazza.command.debug;

import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.report.DebugActions;
import dev.tazza.persistence.LoadException;
import dev.tazza.persistence.Loading;
import dev.tazza.persistence.RdbFileLoader;
import dev.tazza.persistence.RdbSaver;
import dev.tazza.persistence.aof.AppendOnlyFile;
import dev.tazza.resp.CommandError;
import java.util.concurrent.CancellationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** DEBUG RELOAD and DEBUG LOADAOF, which put the dataset through its files. */
public final class ReloadDebugging {
    private static final Logger LOG = LoggerFactory.getLogger(ReloadDebugging.class);

    private final RdbSaver rdbSaver;
    private final RdbFileLoader loader;
    private final AppendOnlyFile log;
    private final Loading loading;

    public ReloadDebugging(RdbSaver rdbSaver, RdbFileLoader loader, AppendOnlyFile log, Loading loading) {
        this.rdbSaver = rdbSaver;
        this.loader = loader;
        this.log = log;
        this.loading = loading;
    }

    public void addTo(DebugActions debug) {
        debug.add(
                "reload",
                -2,
                "[MERGE] [NOFLUSH] [NOSAVE]",
                "Saves the RDB file and loads the dataset from it.",
                this::reload);
        debug.add("loadaof", 2, "", "Loads the dataset from the append-only log.", this::loadLog);
    }

    private void reload(Call call) {
        boolean merge = false;
        boolean flush = true;
        boolean save = true;
        for (Arguments options = call.argumentsFrom(2); options.hasNext(); ) {
            if (options.take("MERGE")) {
                merge = true;
            } else if (options.take("NOFLUSH")) {
                flush = false;
            } else if (options.take("NOSAVE")) {
                save = false;
            } else {
                throw CommandError.of("DEBUG RELOAD only supports the MERGE, NOFLUSH and NOSAVE options.");
            }
        }
        begin(call);
        if (save && !rdbSaver.saveNow()) {
            throw new CommandError("ERR");
        }
        try {
            if (flush) {
                loader.replace(rdbSaver.path(), merge);
            } else {
                loader.merge(rdbSaver.path(), merge);
            }
        } catch (LoadException | CancellationException e) {
            throw failure(e, "RDB dump");
        }
        LOG.info("DB reloaded by DEBUG RELOAD");
        call.reply().ok();
    }

    private void loadLog(Call call) {
        begin(call);
        try {
            log.reload();
        } catch (LoadException | CancellationException e) {
            throw failure(e, "AOF files");
        }
        rdbSaver.forgetChanges();
        LOG.info("Append Only File loaded by DEBUG LOADAOF");
        call.reply().ok();
    }

    private void begin(Call call) {
        if (loading.isActive()) {
            throw Loading.error();
        }
        call.propagateNothing();
    }

    private static CommandError failure(RuntimeException cause, String source) {
        LOG.warn("{}", cause.getMessage());
        return CommandError.of("Error trying to load the " + source + ", check server logs.");
    }
}

package dev.tazza.replication.replica;

import dev.tazza.config.ReplicationSettings;
import dev.tazza.config.Settings;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.persistence.Loading;
import dev.tazza.persistence.RdbFileLoader;
import dev.tazza.persistence.RdbSaver;
import dev.tazza.persistence.StagedDataset;
import dev.tazza.persistence.aof.AppendOnlyFile;
import dev.tazza.persistence.rdb.RdbLoader;
import dev.tazza.resp.CommandError;

/**
 * What a full sync does to the rest of a replica. The old data always stays until the new is whole, so {@code
 * repl-diskless-load} decides only whether clients may read it meanwhile, as they could on Redis.
 */
public final class FullSyncLoader {
    private final RdbFileLoader loader;
    private final Loading loading;
    private final RdbSaver rdbSaver;
    private final AppendOnlyFile aof;
    private final Keyspace keyspace;
    private final Settings settings;
    private boolean loadsWhileReceiving;
    private boolean refusingClients;

    public FullSyncLoader(
            RdbFileLoader loader,
            Loading loading,
            RdbSaver rdbSaver,
            AppendOnlyFile aof,
            Keyspace keyspace,
            Settings settings) {
        this.loader = loader;
        this.loading = loading;
        this.rdbSaver = rdbSaver;
        this.aof = aof;
        this.keyspace = keyspace;
        this.settings = settings;
    }

    /** {@code sameHistory} says that the old data is an earlier state of the new. */
    void begin(Download download, boolean sameHistory) {
        ReplicationSettings.DisklessLoad policy = settings.replication.replDisklessLoad.get();
        if (policy == ReplicationSettings.DisklessLoad.SWAPDB && sameHistory) {
            loading.beginAsynchronously();
        }
        loadsWhileReceiving = switch (policy) {
            case DISABLED -> false;
            case ON_EMPTY_DB -> isEmpty();
            case SWAPDB, FLUSHDB, FLUSH_BEFORE_LOAD -> true;
        };
        download.start(loader.stage(), loading::advanceTo);
    }

    /** As at the start, a load that is too small to be noticed refuses no one. */
    void tick(Download download) {
        boolean noticeable = download.receivedBytes() > settings.snapshot.loadingProcessEventsIntervalBytes.get();
        if (noticeable
                && (loadsWhileReceiving || download.hasArrived())
                && !loading.isAsynchronous()
                && !refusingClients) {
            refusingClients = true;
            loading.begin(download.hasArrived() ? download.receivedBytes() : download.offer.size());
        }
    }

    /** Throws {@link CommandError}, having changed nothing, if a function library does not load. */
    void install(StagedDataset dataset, RdbLoader.Result result) {
        dataset.install();
        loading.count(result);
        rdbSaver.cancel();
        if (rdbSaver.hasSavePoints()) {
            rdbSaver.schedule();
        }
        aof.restart();
    }

    void end() {
        if (refusingClients || loading.isAsynchronous()) {
            loading.end();
        }
        refusingClients = false;
    }

    private boolean isEmpty() {
        return keyspace.databases().stream().allMatch(db -> db.size() == 0);
    }
}

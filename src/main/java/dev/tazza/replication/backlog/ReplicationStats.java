package dev.tazza.replication.backlog;

import dev.tazza.engine.Scheduler;
import dev.tazza.engine.ServerStats;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.engine.report.Rate;
import java.util.function.DoubleSupplier;

/** The counters of replication that CONFIG RESETSTAT clears. */
public final class ReplicationStats {
    public long fullSyncs;
    public long acceptedPartialSyncs;
    public long refusedPartialSyncs;

    private final ServerStats server;
    private final DoubleSupplier inputRate;
    private final DoubleSupplier outputRate;
    private long inputBytes;
    private long outputBytes;

    public ReplicationStats(ServerStats server, Scheduler scheduler) {
        this.server = server;
        inputRate = Rate.perSecond(() -> inputBytes, scheduler, server);
        outputRate = Rate.perSecond(() -> outputBytes, scheduler, server);
        server.onReset(this::reset);
    }

    public void describe(InfoSections.Fields fields) {
        fields.put("total_net_repl_input_bytes", inputBytes)
                .put("total_net_repl_output_bytes", outputBytes)
                .put("instantaneous_input_repl_kbps", inputRate.getAsDouble() / 1024)
                .put("instantaneous_output_repl_kbps", outputRate.getAsDouble() / 1024)
                .put("sync_full", fullSyncs)
                .put("sync_partial_ok", acceptedPartialSyncs)
                .put("sync_partial_err", refusedPartialSyncs);
    }

    public void received(long bytes) {
        inputBytes += bytes;
    }

    public void sent(long bytes) {
        outputBytes += bytes;
        server.trafficOf(0).sent(bytes);
    }

    public void outputLimitReached() {
        server.outputLimitDisconnections++;
    }

    private void reset() {
        fullSyncs = 0;
        acceptedPartialSyncs = 0;
        refusedPartialSyncs = 0;
        inputBytes = 0;
        outputBytes = 0;
    }
}

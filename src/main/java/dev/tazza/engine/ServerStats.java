package dev.tazza.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts for the server as a whole, since the last reset. */
public final class ServerStats {
    private static final Logger LOG = LoggerFactory.getLogger(ServerStats.class);
    /** Scripts can invent error codes without end, so counting by code stops at this many. */
    private static final int MAX_ERROR_CODES = 128;

    private static final int MAX_ERROR_CODE_BYTES = 32;
    private static final String COUNTING_STOPPED = "ERRORSTATS_DISABLED";

    public long connections;
    public long rejectedConnections;
    public long errors;
    public long cycles;
    public long cycleNanos;
    public long cyclesWithTurns;

    /** How often a client has been due for a turn at the start of a cycle. */
    public long turns;
    /** Errors in answer to a primary or a log, whose commands should never fail. */
    public long unexpectedErrors;

    public long inputLimitDisconnections;
    public long outputLimitDisconnections;
    public long evictedClients;

    private final SortedMap<String, Long> errorsByCode = new TreeMap<>();
    private final List<Runnable> resets = new ArrayList<>();

    private final Traffic[] trafficByThread;

    public ServerStats(int ioThreads) {
        trafficByThread = new Traffic[ioThreads > 1 ? 1 + ioThreads : 1];
        Arrays.setAll(trafficByThread, thread -> new Traffic());
    }

    /** How many threads serve sockets, the executor included. */
    public int threadCount() {
        return trafficByThread.length;
    }

    /** See {@link Link#ioThread}. */
    public Traffic trafficOf(int ioThread) {
        return trafficByThread[ioThread];
    }

    /** One figure of the traffic, over all threads. */
    public long total(ToLongFunction<Traffic> figure) {
        long sum = 0;
        for (Traffic traffic : trafficByThread) {
            sum += figure.applyAsLong(traffic);
        }
        return sum;
    }

    public SortedMap<String, Long> errorsByCode() {
        return Collections.unmodifiableSortedMap(errorsByCode);
    }

    /** Counts an error reply, given without its leading hyphen. */
    public void countError(String reply) {
        errors++;
        if (errorsByCode.containsKey(COUNTING_STOPPED)) {
            return;
        }
        int space = reply.indexOf(' ');
        errorsByCode.merge(
                space < 0 || space >= MAX_ERROR_CODE_BYTES ? "ERR" : reply.substring(0, space), 1L, Long::sum);
        if (errorsByCode.size() > MAX_ERROR_CODES) {
            LOG.warn(
                    "Errorstats stopped adding new errors: there are over {} codes. CONFIG RESETSTAT resumes it.",
                    MAX_ERROR_CODES);
            errorsByCode.clear();
            errorsByCode.put(COUNTING_STOPPED, 1L);
        }
    }

    /** Makes a feature's own counts part of CONFIG RESETSTAT. */
    public void onReset(Runnable reset) {
        resets.add(reset);
    }

    public void reset() {
        connections = 0;
        rejectedConnections = 0;
        errors = 0;
        cycles = 0;
        cycleNanos = 0;
        cyclesWithTurns = 0;
        turns = 0;
        Arrays.setAll(trafficByThread, thread -> new Traffic());
        unexpectedErrors = 0;
        inputLimitDisconnections = 0;
        outputLimitDisconnections = 0;
        evictedClients = 0;
        errorsByCode.clear();
        resets.forEach(Runnable::run);
    }
}

package dev.tazza.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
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
    public long commands;
    public long errors;
    public long inputBytes;
    public long outputBytes;
    public long reads;
    public long writes;
    public long rounds;
    public long roundNanos;
    /** Errors in answer to a primary or a log, whose commands should never fail. */
    public long unexpectedErrors;

    public long inputLimitDisconnections;
    public long outputLimitDisconnections;
    public long evictedClients;

    private final SortedMap<String, Long> errorsByCode = new TreeMap<>();
    private final List<Runnable> resets = new ArrayList<>();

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
        commands = 0;
        errors = 0;
        inputBytes = 0;
        outputBytes = 0;
        reads = 0;
        writes = 0;
        rounds = 0;
        roundNanos = 0;
        unexpectedErrors = 0;
        inputLimitDisconnections = 0;
        outputLimitDisconnections = 0;
        evictedClients = 0;
        errorsByCode.clear();
        resets.forEach(Runnable::run);
    }
}

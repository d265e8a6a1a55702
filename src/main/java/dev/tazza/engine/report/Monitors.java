package dev.tazza.engine.report;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.CommandObserver;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Link;
import dev.tazza.engine.Observers;
import dev.tazza.engine.OnDemand;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.memory.Allowance;
import dev.tazza.resp.CommandError;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoField;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;

/** Shows every command that runs, administrative ones aside, to the clients that sent MONITOR. */
public final class Monitors implements CommandObserver {
    /** Quoting can make arguments four times as long, so a line shows no more of them than this. */
    private static final int SHOWN_BYTES = 16 << 20;

    private final class Monitor implements Client.Attachment {
        private final Client client;

        Monitor(Client client) {
            this.client = client;
        }

        @Override
        public void reset() {
            if (monitors.remove(client)) {
                client.set(ClientFlag.MONITORING, false);
                observing.release();
                listenerGate.release();
            }
        }
    }

    private final Secrets secrets;
    private final InstantSource clock;
    private final OnDemand observing;
    private final OnDemand listenerGate;
    private final Set<Client> monitors = new LinkedHashSet<>();

    /** Whether the latest command to start is a blocked one being tried again, which has been shown already. */
    private boolean retrying;

    public Monitors(
            Observers observers, Scheduler scheduler, OnDemand listenerGate, Secrets secrets, InstantSource clock) {
        this.listenerGate = listenerGate;
        this.secrets = secrets;
        this.clock = clock;
        observing = new OnDemand(scheduler, () -> observers.add(this), () -> observers.remove(this));
        observers.onRejection(this::showAbortedTransaction);
    }

    public void add(Client client) {
        if (monitors.add(client)) {
            client.attach(Monitor.class, Monitor::new);
            client.set(ClientFlag.MONITORING, true);
            observing.acquire();
            listenerGate.acquire();
        }
    }

    @Override
    public void starting(Call call) {
        retrying = call.client().blockedState() != null;
        // A script appears ahead of the commands that it runs.
        if (call.command().has(Flag.SKIP_MONITOR)) {
            show(call);
        }
    }

    @Override
    public void finished(Call call) {
        if (!retrying
                && !call.command().has(Flag.SKIP_MONITOR)
                && !call.command().has(Flag.ADMIN)) {
            show(call);
        }
    }

    /** Without its EXEC, a transaction would seem never to end. */
    private CommandError showAbortedTransaction(Call call, CommandError error) {
        if (call.isKnown() && call.command().name().equals("exec")) {
            show(call);
        }
        return error;
    }

    private void show(Call call) {
        if (monitors.isEmpty() || call.client().kind() == Client.Kind.LOADER) {
            return;
        }
        Slice line = Slice.of(describe(call));
        for (Client monitor : monitors) {
            if (!monitor.isLeaving()) {
                monitor.outbox().raw(line);
            }
        }
    }

    private String describe(Call call) {
        Instant now = clock.instant();
        StringBuilder line = new StringBuilder(String.format(
                Locale.ROOT,
                "+%d.%06d [%d %s]",
                now.getEpochSecond(),
                now.get(ChronoField.MICRO_OF_SECOND),
                call.db().index(),
                origin(call.client())));
        long room = Math.min(SHOWN_BYTES, Allowance.BYTES / 16);
        long omitted = 0;
        for (Slice word : secrets.redact(call)) {
            room -= word.length();
            if (room >= 0) {
                line.append(' ').append(Words.quote(word));
            } else {
                omitted += word.length();
            }
        }
        if (omitted > 0) {
            line.append(" \"... (").append(omitted).append(" more bytes)\"");
        }
        return line.append("\r\n").toString();
    }

    private static String origin(Client client) {
        Link.Ends ends = client.ends();
        if (ends.unixSocket()) {
            return "unix:" + ends.local().substring(0, ends.local().lastIndexOf(':'));
        }
        return client.kind() == Client.Kind.SCRIPT ? "lua" : ends.remote();
    }
}

package dev.tazza.engine.report;

import dev.tazza.config.DiagnosticsSettings;
import dev.tazza.config.Settings;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandObserver;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Observers;
import dev.tazza.engine.Scheduler;
import dev.tazza.resp.OutputBuffer;
import java.time.InstantSource;

/**
 * Logs the commands whose request or reply is large.
 *
 * <p>Both logs are on by default, yet ordinary commands are not measured. A large request comes in a large batch, and a
 * large reply spills out of its array, and both happen before the command has finished. Either starts the watch, which
 * ends at the first tick that finds no client holding enough input for a large request. Only a threshold so low that
 * a reply can pass it without spilling keeps the watch on for good.
 */
public final class LargeTraffic implements CommandObserver {
    private final DiagnosticsSettings settings;
    private final Clients clients;
    private final Observers observers;
    private final CommandLog requests;
    private final CommandLog replies;

    private long largeRequestBytes;
    private long largeReplyBytes;
    private boolean watching;

    public LargeTraffic(Settings all, InstantSource clock, Clients clients, Observers observers, Scheduler scheduler) {
        this.clients = clients;
        this.observers = observers;
        settings = all.diagnostics;
        requests = new CommandLog(all, settings.commandlogLargeRequestMaxLen, clock);
        replies = new CommandLog(all, settings.commandlogLargeReplyMaxLen, clock);
        Runnable apply = this::applySettings;
        settings.commandlogRequestLargerThan.onChange(apply);
        settings.commandlogReplyLargerThan.onChange(apply);
        applySettings();
        clients.onBulk(this::expect);
        scheduler.everyTick(this::stopIfQuiet);
    }

    public CommandLog requests() {
        return requests;
    }

    public CommandLog replies() {
        return replies;
    }

    @Override
    public void finished(Call call) {
        Client client = call.client();
        if (client.link() == null || client.isStillWaiting() || call.command().has(Flag.SKIP_SLOWLOG)) {
            return;
        }
        long requestBytes = call.requestBytes();
        if (requestBytes >= largeRequestBytes) {
            requests.add(call, client, requestBytes);
        }
        if (call.replyBytes() >= largeReplyBytes) {
            replies.add(call, client, call.replyBytes());
        }
    }

    private void applySettings() {
        largeRequestBytes = threshold(settings.commandlogRequestLargerThan);
        largeReplyBytes = threshold(settings.commandlogReplyLargerThan);
        watch(isNeeded());
    }

    private void expect(long bytes) {
        if (!watching && bytes >= Math.min(largeRequestBytes, largeReplyBytes)) {
            watch(true);
        }
    }

    private void stopIfQuiet() {
        if (watching) {
            watch(isNeeded());
        }
    }

    /** A client's memory includes the commands that its transaction has queued. */
    private boolean isNeeded() {
        return Math.min(largeRequestBytes, largeReplyBytes) <= OutputBuffer.SMALL_BYTES
                || clients.all().stream().anyMatch(client -> client.memoryBytes() >= largeRequestBytes);
    }

    private void watch(boolean wanted) {
        if (wanted && !watching) {
            observers.add(this);
        } else if (watching && !wanted) {
            observers.remove(this);
        }
        watching = wanted;
    }

    private static long threshold(NumberSetting setting) {
        return setting.get() < 0 ? Long.MAX_VALUE : setting.get();
    }
}

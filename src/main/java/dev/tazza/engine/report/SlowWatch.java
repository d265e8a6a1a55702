package dev.tazza.engine.report;

import dev.tazza.config.Settings;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Observers;
import java.time.InstantSource;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** Files what took long in the slow log and among the latency spikes, each by its own threshold. */
public final class SlowWatch implements Observers.SlowListener {
    private final CommandLog log;
    private final LatencySpikes spikes = new LatencySpikes();
    private final InstantSource clock;
    private final CommandRunner runner;
    private long logNanos;
    private long spikeNanos;

    public SlowWatch(Settings settings, InstantSource clock, CommandRunner runner, Observers observers) {
        this.clock = clock;
        this.runner = runner;
        log = new CommandLog(settings, settings.diagnostics.slowlogMaxLen, clock);
        Runnable apply = () -> {
            long logMicros = settings.diagnostics.slowlogLogSlowerThan.get();
            long spikeMillis = settings.diagnostics.latencyMonitorThreshold.get();
            logNanos = logMicros < 0 ? Long.MAX_VALUE : TimeUnit.MICROSECONDS.toNanos(logMicros);
            spikeNanos = spikeMillis == 0 ? Long.MAX_VALUE : TimeUnit.MILLISECONDS.toNanos(spikeMillis);
            observers.onSlow(this, Math.min(logNanos, spikeNanos));
            observers.trackLatency(settings.diagnostics.latencyTracking.get());
        };
        settings.diagnostics.slowlogLogSlowerThan.onChange(apply);
        settings.diagnostics.latencyMonitorThreshold.onChange(apply);
        settings.diagnostics.latencyTracking.onChange(apply);
        apply.run();
    }

    public CommandLog log() {
        return log;
    }

    public LatencySpikes spikes() {
        return spikes;
    }

    @Override
    public void slowCommand(Call call, long nanos) {
        if (call.client().kind() == Client.Kind.LOADER) {
            return;
        }
        slowEvent(call.command().has(Flag.FAST) ? "fast-command" : "command", nanos);
        if (nanos >= logNanos && !call.command().has(Flag.SKIP_SLOWLOG)) {
            Client caller = Objects.requireNonNullElse(runner.currentClient(), call.client());
            long micros = TimeUnit.NANOSECONDS.toMicros(nanos);
            if (log.add(call, caller, micros)) {
                call.command().stats().slowMicros().accept(micros);
            }
        }
    }

    @Override
    public void slowEvent(String event, long nanos) {
        if (nanos >= spikeNanos) {
            spikes.add(event, clock.instant().getEpochSecond(), TimeUnit.NANOSECONDS.toMillis(nanos));
        }
    }
}

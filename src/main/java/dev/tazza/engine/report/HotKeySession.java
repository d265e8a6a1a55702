package dev.tazza.engine.report;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.CommandObserver;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.KeyFlag;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/**
 * What one run of HOTKEYS gathers. A command's time and bytes are shared evenly among its keys. A transaction counts
 * as the commands in it, and a script as one command on the keys that it declares.
 */
public final class HotKeySession implements CommandObserver {
    public enum Metric {
        CPU,
        NET
    }

    /**
     * What to gather.
     *
     * @param sampleRatio one command in this many is attributed to its keys
     * @param selected whether a command with this first key is of interest
     */
    public record Options(Set<Metric> metrics, int sampleRatio, Predicate<Slice> selected) {}

    /** The cost of a class of commands. */
    public static final class Cost {
        private long nanos;
        private long bytes;

        public long nanos() {
            return nanos;
        }

        public long bytes() {
            return bytes;
        }

        private void add(long moreNanos, long moreBytes) {
            nanos += moreNanos;
            bytes += moreBytes;
        }
    }

    private static final int COUNTERS = 2048;

    /** A longer key is known by this much of its start. */
    private static final int MAX_KEY_BYTES = 1024;

    /** Of all commands that have keys. */
    public final Cost all = new Cost();

    public final Cost selected = new Cost();
    public final Cost sampled = new Cost();
    public final HeavyHitters byNanos = new HeavyHitters(COUNTERS);
    public final HeavyHitters byBytes = new HeavyHitters(COUNTERS);

    private final Options options;
    private final CommandRunner runner;
    private final RandomGenerator random;
    private final List<Slice> keys = new ArrayList<>();
    private long startNanos;
    private long ownNanos;

    public HotKeySession(Options options, CommandRunner runner, RandomGenerator random) {
        this.options = options;
        this.runner = runner;
        this.random = random;
    }

    public Options options() {
        return options;
    }

    /** The time that attributing has itself taken. */
    public long ownNanos() {
        return ownNanos;
    }

    @Override
    public void starting(Call call) {
        if (isCounted(call)) {
            startNanos = System.nanoTime();
        }
    }

    @Override
    public void finished(Call call) {
        if (!isCounted(call) || call.client().isStillWaiting()) {
            return;
        }
        call.command().findKeys(call, (index, flags) -> {
            if (!flags.contains(KeyFlag.NOT_KEY)) {
                keys.add(call.arg(index));
            }
        });
        if (!keys.isEmpty()) {
            count(runner.lastNanos() - startNanos, call.requestBytes() + call.replyBytes());
            keys.clear();
        }
    }

    private void count(long nanos, long bytes) {
        all.add(nanos, bytes);
        if (!options.selected().test(keys.get(0))) {
            return;
        }
        selected.add(nanos, bytes);
        if (options.sampleRatio() > 1 && random.nextInt(options.sampleRatio()) != 0) {
            return;
        }
        sampled.add(nanos, bytes);
        for (Slice whole : keys) {
            Slice key = whole.length() > MAX_KEY_BYTES ? whole.sub(0, MAX_KEY_BYTES) : whole;
            if (options.metrics().contains(Metric.CPU)) {
                byNanos.add(key, nanos / keys.size());
            }
            if (options.metrics().contains(Metric.NET)) {
                byBytes.add(key, bytes / keys.size());
            }
        }
        ownNanos += System.nanoTime() - runner.lastNanos();
    }

    private static boolean isCounted(Call call) {
        return call.client().kind() != Client.Kind.SCRIPT && call.client().kind() != Client.Kind.LOADER;
    }
}

package dev.tazza.console.overview;

import dev.tazza.bytes.Slice;
import dev.tazza.console.access.Viewer;
import dev.tazza.console.keys.KeyRow;
import dev.tazza.console.keys.Text;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.Observers;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.report.HeavyHitters;
import dev.tazza.engine.report.HotKeySession;
import java.time.Duration;
import java.time.InstantSource;
import java.util.EnumSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The hot keys, from HOTKEYS or from the console's own short watch, whichever began later. The watch is apart from the
 * command, so it neither ends a run that someone has started nor replaces its results.
 */
public final class HotKeys {
    public static final Duration WATCH = Duration.ofSeconds(10);

    private static final int SHOWN = 10;

    /** Of the hottest, as many as HOTKEYS gives at most. Those that the user may not read are left out. */
    private static final int CANDIDATES = 64;

    /** {@code measure} is {@code time} or {@code traffic}, of which each key has a share. */
    record Ranking(long watchingMillis, boolean watched, String measure, List<HotKey> keys) {}

    record HotKey(Text key, double share) {}

    private final Supplier<@Nullable HotKeySession> ofCommand;
    private final Observers observers;
    private final CommandRunner runner;
    private final InstantSource clock;
    private @Nullable HotKeySession own;
    private @Nullable HotKeySession superseded;
    private boolean watching;
    private long endsAtMillis;

    public HotKeys(
            Supplier<@Nullable HotKeySession> ofCommand,
            Observers observers,
            CommandRunner runner,
            Scheduler scheduler,
            InstantSource clock) {
        this.ofCommand = ofCommand;
        this.observers = observers;
        this.runner = runner;
        this.clock = clock;
        scheduler.everyTick(this::stopIfDue);
    }

    public void watch(Viewer viewer) {
        viewer.require("hotkeys|start");
        if (!watching) {
            HotKeySession.Options options =
                    new HotKeySession.Options(EnumSet.of(HotKeySession.Metric.CPU), 1, key -> true);
            own = new HotKeySession(options, runner, new SplittableRandom());
            superseded = ofCommand.get();
            observers.add(own);
            watching = true;
            endsAtMillis = clock.millis() + WATCH.toMillis();
        }
    }

    Ranking ranking(Predicate<Slice> visible) {
        HotKeySession commanded = ofCommand.get();
        HotKeySession session = commanded == null || commanded.equals(superseded) ? own : commanded;
        long watchingMillis = watching ? Math.max(1, endsAtMillis - clock.millis()) : 0;
        if (session == null) {
            return new Ranking(0, false, "time", List.of());
        }
        boolean timed = session.options().metrics().contains(HotKeySession.Metric.CPU);
        HeavyHitters hitters = timed ? session.byNanos : session.byBytes;
        List<HotKey> keys = hitters.top(CANDIDATES).stream()
                .filter(hitter -> visible.test(hitter.key()))
                .limit(SHOWN)
                .map(hitter -> new HotKey(
                        Text.of(hitter.key(), KeyRow.MAX_NAME_BYTES),
                        (double) hitter.weight() / Math.max(1, hitters.total())))
                .toList();
        return new Ranking(watchingMillis, true, timed ? "time" : "traffic", keys);
    }

    private void stopIfDue() {
        if (watching && own != null && clock.millis() >= endsAtMillis) {
            observers.remove(own);
            watching = false;
        }
    }
}

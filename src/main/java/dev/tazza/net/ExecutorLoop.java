package dev.tazza.net;

import static java.util.Objects.requireNonNull;

import dev.tazza.engine.Lifecycle;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.loop.Coalescing;
import dev.tazza.engine.loop.EventLoopCycle;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelOption;
import io.netty.channel.ManualIoEventLoop;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The executor thread's life: poll the sockets, run a cycle, and sleep only when neither has anything to do. */
public final class ExecutorLoop {
    private static final Logger LOG = LoggerFactory.getLogger(ExecutorLoop.class);

    private static final long UNTIL_AN_EVENT = 0;
    /** An alarm that is set for at most this much too late is left as it is. */
    private static final long ALARM_SLACK_NANOS = 1_000_000;

    /** Made when the loop starts to run, so that Netty can load while the rest of the server is built. */
    private record Io(Transport transport, ManualIoEventLoop events, Sockets sockets) {}

    private final EventLoopCycle cycle;
    private final Scheduler scheduler;
    private final Lifecycle lifecycle;
    private final int ioThreads;
    private @Nullable Io io;
    private boolean alarmIsSet;
    private long alarmNanos;

    public ExecutorLoop(EventLoopCycle cycle, Scheduler scheduler, Lifecycle lifecycle, int ioThreads) {
        this.cycle = cycle;
        this.scheduler = scheduler;
        this.lifecycle = lifecycle;
        this.ioThreads = ioThreads;
    }

    public Transport transport() {
        return requireNonNull(io).transport();
    }

    /** For connections that the server opens itself. Their handlers run on the executor thread, while it polls. */
    public Bootstrap outbound() {
        return new Bootstrap()
                .group(events())
                .channelFactory((ChannelFactory<Channel>) transport()::newTcpChannel)
                .option(ChannelOption.TCP_NODELAY, true);
    }

    /** Makes the calling thread the executor and runs the server to its end. */
    public void run(Runnable whenReady) {
        open();
        try {
            lifecycle.runStartSteps();
            whenReady.run();
            while (!lifecycle.isStopped()) {
                turn();
            }
        } finally {
            cycle.end();
            lifecycle.runStopSteps();
            sockets().stop();
            Future<?> termination = events().shutdownGracefully(0, 0, TimeUnit.SECONDS);
            while (!termination.isDone()) {
                events().runNow();
            }
        }
    }

    Sockets sockets() {
        return requireNonNull(io).sockets();
    }

    ManualIoEventLoop events() {
        return requireNonNull(io).events();
    }

    /** Polls until {@code future} is done. Must not be called from a handler. */
    void await(Future<?> future) {
        while (!future.isDone()) {
            events().runNow();
        }
    }

    private void open() {
        Transport transport = Transport.best();
        ManualIoEventLoop events = new ManualIoEventLoop(Thread.currentThread(), transport.ioHandlers());
        io = new Io(transport, events, new Sockets(transport, events, ioThreads));
        scheduler.drivenBy(this::wakeUp, () -> {
            events.runNow();
            cycle.serveClients();
            sockets().endCycle();
        });
    }

    private void turn() {
        try {
            if (cycle.hasWork()) {
                events().runNow();
            } else {
                // Other systems may round a pause up to a millisecond or more.
                if (cycle.isWorthPausing() && transport() == Transport.EPOLL) {
                    LockSupport.parkNanos(Coalescing.PAUSE_NANOS);
                }
                setAlarm(cycle.nextDueNanos());
                events().run(UNTIL_AN_EVENT);
            }
            cycle.run();
            sockets().endCycle();
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.error("A cycle of the executor failed", e);
        }
    }

    /** A scheduled task keeps one deadline over many polls. A timeout would re-arm a timer at each. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void setAlarm(long dueNanos) {
        if (!alarmIsSet || alarmNanos - dueNanos > ALARM_SLACK_NANOS) {
            alarmIsSet = true;
            alarmNanos = dueNanos;
            events().schedule(() -> alarmIsSet = false, dueNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
        }
    }

    /** Queues a task, because a bare wake-up is lost if it comes just before the loop sleeps. */
    private void wakeUp() {
        try {
            events().execute(() -> {});
        } catch (RejectedExecutionException stopped) {
            LOG.debug("A task came after the executor had stopped");
        }
    }
}

package dev.tazza.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.redisson.Redisson;
import org.redisson.api.RLock;
import org.redisson.api.RMapCache;
import org.redisson.api.RMapCacheNative;
import org.redisson.api.RRateLimiter;
import org.redisson.api.RSemaphore;
import org.redisson.api.RateType;
import org.redisson.api.RedissonClient;
import org.redisson.api.map.event.EntryExpiredListener;
import org.redisson.client.codec.StringCodec;
import org.redisson.config.Config;

/** Two Redisson instances, standing for two processes, coordinate through the server. */
class RedissonTest {
    private static final int PATIENCE_MILLIS = 60_000;
    private static final Duration SOON = Duration.ofMillis(100);
    private static final Duration NEVER = Duration.ofHours(1);

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private RedissonClient one;
    private RedissonClient other;

    @ParameterizedTest
    @EnumSource
    @Timeout(180)
    void redissonCoordinatesTwoInstances(Backend backend, @TempDir Path directory) throws Exception {
        try (ServerProcess server = backend.start(directory)) {
            one = connect(server);
            other = connect(server);
            try {
                Cli cli = server.connect();
                aLockKeepsUpdatesApart();
                aLockIsReentrantAndItsLeaseEnds();
                aSemaphoreWakesItsWaiter(cli);
                aRateLimiterRefusesAndRefills();
                mapEntriesExpireAndAreAnnounced();
                if (backend == Backend.TAZZA || hasFieldExpiry(cli)) {
                    mapEntriesExpireOnTheServer();
                }
            } finally {
                threads.shutdownNow();
                one.shutdown();
                other.shutdown();
            }
        }
    }

    private void aLockKeepsUpdatesApart() throws Exception {
        List<Callable<Void>> contenders = Stream.of(one, one, other, other)
                .<Callable<Void>>map(redisson -> () -> incrementUnderLock(redisson, 25))
                .toList();
        for (Future<Void> contender : threads.invokeAll(contenders)) {
            contender.get();
        }
        assertEquals(100, one.getAtomicLong("count").get());
    }

    private static Void incrementUnderLock(RedissonClient redisson, int times) {
        RLock lock = redisson.getLock("count-lock");
        for (int i = 0; i < times; i++) {
            lock.lock();
            try {
                redisson.getAtomicLong("count")
                        .set(redisson.getAtomicLong("count").get() + 1);
            } finally {
                lock.unlock();
            }
        }
        return null;
    }

    private void aLockIsReentrantAndItsLeaseEnds() throws InterruptedException {
        RLock held = one.getLock("lock");
        RLock wanted = other.getLock("lock");
        assertTrue(held.tryLock());
        assertTrue(held.tryLock(), "the holder may take it again");
        held.unlock();
        assertFalse(wanted.tryLock());
        assertThrows(IllegalMonitorStateException.class, wanted::unlock);
        held.unlock();

        assertTrue(held.tryLock(0, SOON.toMillis(), TimeUnit.MILLISECONDS));
        assertTrue(wanted.tryLock(PATIENCE_MILLIS, TimeUnit.MILLISECONDS));
        assertFalse(held.isHeldByCurrentThread());
    }

    private void aSemaphoreWakesItsWaiter(Cli cli) throws Exception {
        RSemaphore seats = one.getSemaphore("seats");
        assertTrue(seats.trySetPermits(2));
        assertTrue(seats.tryAcquire(2));
        Future<Void> waiter = other.getSemaphore("seats").acquireAsync();
        cli.await("PUBSUB CHANNELS *seats*", List.of("redisson_sc:{seats}"));
        assertFalse(waiter.isDone());
        seats.release();
        waiter.get();
        assertEquals(0, seats.availablePermits());
    }

    private void aRateLimiterRefusesAndRefills() {
        assertTrue(one.getRateLimiter("hourly").trySetRate(RateType.OVERALL, 3, NEVER));
        assertTrue(one.getRateLimiter("hourly").tryAcquire(2));
        assertFalse(other.getRateLimiter("hourly").tryAcquire(2));
        assertTrue(other.getRateLimiter("hourly").tryAcquire());
        assertFalse(one.getRateLimiter("hourly").tryAcquire());

        RRateLimiter brisk = one.getRateLimiter("brisk");
        brisk.trySetRate(RateType.OVERALL, 2, SOON);
        assertTrue(brisk.tryAcquire(2));
        assertTrue(brisk.tryAcquire(2, Duration.ofMillis(PATIENCE_MILLIS)));
    }

    private void mapEntriesExpireAndAreAnnounced() throws InterruptedException {
        BlockingQueue<String> expired = new LinkedBlockingQueue<>();
        RMapCache<String, String> map = one.getMapCache("cache", StringCodec.INSTANCE);
        map.addListener(
                (EntryExpiredListener<String, String>) event -> expired.add(event.getKey() + "=" + event.getValue()));
        map.put("brief", "größe", SOON.toMillis(), TimeUnit.MILLISECONDS);
        map.put("lasting", "b", NEVER.toMillis(), TimeUnit.MILLISECONDS);
        assertEquals("brief=größe", expired.poll(PATIENCE_MILLIS, TimeUnit.MILLISECONDS));
        assertEquals(
                Map.of("lasting", "b"),
                other.getMapCache("cache", StringCodec.INSTANCE).readAllMap());
    }

    private void mapEntriesExpireOnTheServer() {
        RMapCacheNative<String, String> map = one.getMapCacheNative("native");
        map.put("brief", "a", SOON);
        map.put("lasting", "b", NEVER);
        Await.until("the entry to expire", () -> map.size() == 1);
        assertEquals(Map.of("lasting", "b"), other.getMapCacheNative("native").readAllMap());
    }

    /** Redis gained it in 7.4, and Debian's is older. */
    private static boolean hasFieldExpiry(Cli cli) {
        return !cli.call("HPTTL missing FIELDS 1 field").isError();
    }

    private static RedissonClient connect(ServerProcess server) {
        Config config = new Config()
                .setNettyThreads(2)
                .setThreads(2)
                .setMinCleanUpDelay(1)
                .setMaxCleanUpDelay(1);
        config.useSingleServer()
                .setAddress(Backend.url(server))
                .setConnectionMinimumIdleSize(2)
                .setConnectTimeout(PATIENCE_MILLIS)
                .setSubscriptionTimeout(PATIENCE_MILLIS)
                .setTimeout(PATIENCE_MILLIS);
        return Redisson.create(config);
    }
}

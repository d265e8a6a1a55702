package dev.tazza.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Await;
import dev.tazza.testing.ProcessCluster;
import dev.tazza.testing.Product;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import io.lettuce.core.cluster.ClusterClientOptions;
import io.lettuce.core.cluster.ClusterTopologyRefreshOptions;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.api.sync.RedisClusterCommands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.JedisCluster;

/**
 * Four cluster clients at once. Each writes and reads keys of every shard in rounds, some of them in slot 0 by the tag
 * 06S, and stores how many rounds and errors it has had under its own name.
 */
@SuppressWarnings("deprecation") // JedisCluster is what programs use.
class ClusterClientsTest {
    private static final List<String> NAMES = List.of("jedis", "lettuce", "ioredis", "redis-py");

    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void stop() {
        threads.shutdownNow();
    }

    @Test
    void oneNodeWithEverySlotServesThem(@TempDir Path directory) throws Exception {
        try (ProcessCluster cluster = new ProcessCluster(directory)) {
            ServerProcess node = cluster.start(Product.TAZZA);
            node.connect().run("CLUSTER ADDSLOTSRANGE 0 16383");
            withClients(
                    node,
                    programs -> NAMES.forEach(
                            name -> assertEquals(0, errorsAfterMoreRounds(name, List.of(node), programs), name)));
        }
    }

    @Test
    void theyCarryOnThroughAReshardAndAKilledPrimary(@TempDir Path directory) throws Exception {
        try (ProcessCluster cluster = new ProcessCluster(directory, "--cluster-node-timeout", "3000")) {
            List<ServerProcess> nodes = cluster.create(Product.TAZZA, Product.TAZZA, Product.TAZZA);
            ServerProcess source = nodes.get(0);
            ServerProcess target = nodes.get(1);
            // redis-py 4.3 never gets over the loss of slot 0's primary, on Redis either.
            ServerProcess doomed = nodes.get(2);
            cluster.addReplica(Product.TAZZA, doomed, nodes);
            source.connect().run("DEBUG POPULATE 3000 {06S}");
            withClients(target, programs -> {
                NAMES.forEach(name -> errorsAfterMoreRounds(name, nodes, programs));
                ProcessCluster.operate(
                        "reshard " + ProcessCluster.address(source) + " --cluster-slots 20 --cluster-from "
                                + ProcessCluster.id(source) + " --cluster-to " + ProcessCluster.id(target));
                NAMES.forEach(name -> assertEquals(0, errorsAfterMoreRounds(name, nodes, programs), name));
                ProcessCluster.awaitAgreement(nodes);
                doomed.kill();
                nodes.remove(doomed);
                NAMES.forEach(name -> errorsAfterMoreRounds(name, nodes, programs));
                target.connect().expect("CLUSTER COUNTKEYSINSLOT 0", 3000 + 3 * NAMES.size());
            });
        }
    }

    private void withClients(ServerProcess seed, Consumer<List<ClientProcess>> test) throws IOException {
        Programs.assume(
                Files.exists(Path.of("/usr/lib/python3/dist-packages/redis")), "python3-redis is not installed");
        try (ClientProcess ioredis = ClientProcess.node(seed, "cluster.mjs");
                ClientProcess redisPy = new ClientProcess(seed, "python", "/usr/bin/python3", "-B", "cluster.py");
                JedisCluster jedis = new JedisCluster(
                        Set.of(new HostAndPort("127.0.0.1", seed.port())),
                        DefaultJedisClientConfig.builder().timeoutMillis(30_000).build(),
                        5,
                        Duration.ofSeconds(5));
                RedisClusterClient lettuce = RedisClusterClient.create(Backend.url(seed) + "?timeout=5s")) {
            // Without this, Lettuce never looks for a dead primary's successor.
            lettuce.setOptions(ClusterClientOptions.builder()
                    .topologyRefreshOptions(ClusterTopologyRefreshOptions.builder()
                            .enablePeriodicRefresh(Duration.ofSeconds(1))
                            .build())
                    .build());
            RedisClusterCommands<String, String> commands = lettuce.connect().sync();
            threads.execute(() -> work("jedis", jedis::set, jedis::get));
            threads.execute(() -> work("lettuce", commands::set, commands::get));
            test.accept(List.of(ioredis, redisPy));
        }
    }

    private void work(String name, BiConsumer<String, String> set, UnaryOperator<String> get) {
        int errors = 0;
        for (int round = 1; !threads.isShutdown(); round++) {
            try {
                for (int n = 0; n < 30; n++) {
                    String key = (n % 10 == 0 ? "{06S}" : "") + name + ":" + n;
                    set.accept(key, Integer.toString(round));
                    errors += Integer.toString(round).equals(get.apply(key)) ? 0 : 1;
                }
                set.accept(name, round + " " + errors);
            } catch (RuntimeException e) {
                errors++;
            }
            LockSupport.parkNanos(10_000_000);
        }
    }

    /** Waits until the client has done a whole round that began after this call. */
    private static int errorsAfterMoreRounds(String name, List<ServerProcess> nodes, List<ClientProcess> programs) {
        Set<String> reports = new LinkedHashSet<>();
        Await.until(name + " to go on", () -> {
            programs.forEach(ClientProcess::assertRunning);
            nodes.stream()
                    .map(node -> ProcessCluster.ask(node, "GET " + name))
                    .filter(text -> text != null && text.matches("\\d+ \\d+"))
                    .forEach(reports::add);
            return reports.size() >= 3;
        });
        return reports.stream()
                .mapToInt(report -> Integer.parseInt(report.substring(report.indexOf(' ') + 1)))
                .max()
                .orElseThrow();
    }
}

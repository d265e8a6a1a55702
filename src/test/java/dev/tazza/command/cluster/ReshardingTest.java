package dev.tazza.command.cluster;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.TazzaCluster;
import dev.tazza.testing.Cli;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Moves the slot of the key b, 3300, from the first of two shards to the second. */
class ReshardingTest {
    private final TazzaCluster cluster = TazzaCluster.builder()
            .shards(2)
            .replicas(1)
            .set("cluster-node-timeout", "60000")
            .start();
    private final List<Cli> clients = new ArrayList<>();
    private final Cli source = connect(0);
    private final Cli target = connect(1);
    private final String sourceId = source.call("CLUSTER MYID").text();
    private final String targetId = target.call("CLUSTER MYID").text();
    private final String atSource = " 3300 127.0.0.1:" + port(0);
    private final String atTarget = " 3300 127.0.0.1:" + port(1);

    @AfterEach
    void stop() {
        clients.forEach(Cli::close);
        cluster.close();
    }

    @Test
    void clientsAreSentAfterTheKeys() {
        source.run("MSET b 1 {b}2 2");
        open();
        migrate("b");
        source.expect("GET {b}2", "2");
        source.expectError("GET b", "ASK" + atTarget);
        source.expectError("MGET b {b}2", "TRYAGAIN");
        source.expectError(
                "EVAL \"return redis.call('get', 'b')\" 1 {b}2", "ERR Script attempted to access a non local key");
        source.run("MULTI", "GET {b}2");
        Cli operator = connect(0);
        operator.expect("MIGRATE 127.0.0.1 " + port(1) + " {b}2 0 60000", "OK");
        source.expectError("EXEC", "ASK" + atTarget);
        target.expectError("GET b", "MOVED" + atSource);
        target.run("ASKING");
        target.expectError("MGET b {b}3", "TRYAGAIN");
        finish();
        source.expectError("GET b", "MOVED" + atTarget);
        target.expect("MGET b {b}2", list("1", "2"));
        connect(2).await("DBSIZE", 0);
        connect(3).await("DBSIZE", 2);
    }

    @Test
    void askingHoldsForOneCommandOrTransactionEvenIfThatHasToWait() {
        open();
        target.run("ASKING", "SET b 1");
        target.expectError("GET b", "MOVED");
        target.run("ASKING");
        target.expectError("NONSENSE", "ERR unknown command");
        target.expectError("GET b", "MOVED");
        target.run("ASKING", "MULTI", "INCR b", "INCR b");
        target.expect("EXEC", list(2, 3));
        target.expectError("GET b", "MOVED");

        Cli operator = connect(1);
        operator.run("CLIENT PAUSE 600000 WRITE");
        target.run("ASKING");
        target.send("INCR b");
        operator.awaitInfo("blocked_clients", 1);
        operator.run("CLIENT UNPAUSE");
        target.expectNext(4);
    }

    @Test
    void waitersAndSubscribersAreToldWhenTheSlotHasGone() {
        Cli waiter = connect(0);
        waiter.send("BLPOP b 0");
        source.awaitInfo("blocked_clients", 1);
        Cli subscriber = connect(2);
        subscriber.expect("SSUBSCRIBE b", list("ssubscribe", "b", 1));
        open();
        source.expect("SPUBLISH b hello", 0);
        subscriber.expectNext(list("smessage", "b", "hello"));
        finish();
        assertEquals("MOVED" + atTarget, waiter.read().text());
        subscriber.expectNext(list("sunsubscribe", "b", 0));
    }

    @Test
    void aSlotIsNotGivenUpWithItsKeysButKeysGoWithASlotThatIsTaken() {
        source.run("EVAL \"for i = 1, 1000 do redis.call('set', '{b}' .. i, i) end\" 1 b", "SET c 1");
        source.expectError("CLUSTER SETSLOT 3300 NODE " + targetId, "ERR Can't assign hashslot 3300");
        connect(2).await("DBSIZE", 1001);
        target.run("CLUSTER BUMPEPOCH", "CLUSTER SETSLOT 3300 NODE " + targetId);
        source.await("KEYS *", list("c"));
        connect(2).await("KEYS *", list("c"));
    }

    @Test
    void aReplicaServesReadsToThoseWhoAsk() {
        source.run("SET b 1");
        Cli replica = connect(2);
        replica.expectError("GET b", "MOVED" + atSource);
        replica.run("READONLY");
        replica.await("GET b", "1");
        assertTrue(replica.call("CLIENT INFO").text().contains(" flags=r "));
        replica.expectError("SET b 2", "MOVED" + atSource);
        replica.expectError("GET a", "MOVED 15495");
        replica.run("RESET");
        replica.expectError("GET b", "MOVED");
    }

    @Test
    void aMessageReachesEveryNodeOnce() {
        String large = "x".repeat(3_000_000);
        List<Cli> subscribers = List.of(connect(0), connect(1), connect(2), connect(3));
        subscribers.forEach(subscriber -> subscriber.run("SUBSCRIBE news"));
        assertEquals(1, source.call("PUBLISH news", large).integer());
        source.run("PUBLISH news last");
        for (Cli subscriber : subscribers) {
            subscriber.expectNext(list("message", "news", large));
            subscriber.expectNext(list("message", "news", "last"));
        }
    }

    private void open() {
        target.run("CLUSTER SETSLOT 3300 IMPORTING " + sourceId);
        source.run("CLUSTER SETSLOT 3300 MIGRATING " + targetId);
    }

    private void migrate(String key) {
        source.expect("MIGRATE 127.0.0.1 " + port(1) + " " + key + " 0 60000", "OK");
    }

    private void finish() {
        target.run("CLUSTER SETSLOT 3300 NODE " + targetId);
        source.run("CLUSTER SETSLOT 3300 NODE " + targetId);
    }

    private int port(int node) {
        return cluster.nodes().get(node).port();
    }

    private Cli connect(int node) {
        clients.add(new Cli(port(node)));
        return clients.get(clients.size() - 1);
    }
}

package dev.tazza.cluster.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.cluster.membership.Member;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.cluster.wire.Message;
import dev.tazza.cluster.wire.NodeFlags;
import dev.tazza.cluster.wire.PacketWriter;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The membership logic under simulated faults. {@code -Dcluster.seeds=N} runs more seeds. */
class ClusterSimulationTest {
    private static final int TIMEOUT_MILLIS = 2000;
    private static final Map<String, String> SETTINGS =
            Map.of("cluster-node-timeout", Integer.toString(TIMEOUT_MILLIS));
    private static final int FAULTS = 40;

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("cluster.seeds", 6));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noSlotHasTwoPrimariesInOneEpochAndTheClusterConverges(long seed) {
        SimulatedCluster cluster = new SimulatedCluster(seed, 3 + (int) (seed % 3), 2, SETTINGS);
        World world = cluster.world;
        long firstEpoch = cluster.machines.get(0).member.topology().currentEpoch();
        // A run without an election would show nothing, so the faults go on until there has been one.
        BooleanSupplier elected = () ->
                cluster.running().stream().anyMatch(machine -> machine.myself().configEpoch() > firstEpoch);
        for (int i = 0; i < FAULTS || (i < 10 * FAULTS && !elected.getAsBoolean()); i++) {
            injectFault(cluster);
            world.run(world.random.nextInt(3 * TIMEOUT_MILLIS));
        }
        repair(cluster);
        cluster.awaitConvergence();
        assertTrue(
                cluster.machines.get(0).member.topology().currentEpoch() > firstEpoch,
                "the faults should have led to elections");
    }

    @Test
    void aSeedReplaysExactly() {
        List<String> outcomes = Stream.generate(() -> {
                    SimulatedCluster cluster = new SimulatedCluster(7, 3, 1, SETTINGS);
                    for (int i = 0; i < 10; i++) {
                        injectFault(cluster);
                        cluster.world.run(TIMEOUT_MILLIS);
                    }
                    return cluster.describe() + cluster.world.sentBytes;
                })
                .limit(2)
                .toList();
        assertEquals(outcomes.get(0), outcomes.get(1));
    }

    @Test
    void theReplicaWithTheMostDataWins() {
        for (int behind : new int[] {3, 6}) {
            SimulatedCluster cluster = new SimulatedCluster(behind, 3, 2, SETTINGS);
            cluster.world.run(1000);
            cluster.world.cut(cluster.machines.get(0), cluster.machines.get(behind));
            cluster.world.run(500);
            cluster.machines.get(0).crash();
            cluster.awaitConvergence();
            assertTrue(cluster.machines.get(9 - behind).myself().hasSlots());
        }
    }

    @Test
    void aPrimaryInAMinorityStopsServingBeforeItIsReplaced() {
        SimulatedCluster cluster = new SimulatedCluster(1, 3, 1, SETTINGS);
        Machine primary = cluster.machines.get(0);
        cluster.isolate(List.of(primary));
        cluster.await("failover", () -> cluster.machines.get(3).myself().hasSlots());
        assertFalse(primary.member.isClusterUp());
        cluster.world.mendCuts();
        cluster.await("demotion", () -> {
            assertFalse(primary.member.isClusterUp() && primary.myself().hasSlots());
            return primary.myself().isReplica();
        });
    }

    @Test
    void aStallShorterThanTheTimeoutFailsNoOne() {
        SimulatedCluster cluster = new SimulatedCluster(2, 3, 1, SETTINGS);
        Topology view = cluster.machines.get(1).member.topology();
        long revision = view.revision();
        for (int i = 0; i < 20; i++) {
            cluster.machines.get(i % 2).frozenUntil = cluster.world.now() + TIMEOUT_MILLIS - 300;
            cluster.world.run(TIMEOUT_MILLIS + cluster.world.random.nextInt(TIMEOUT_MILLIS));
        }
        assertEquals(revision, view.revision());
    }

    @Test
    void withoutAMajorityOnlyATakeoverPromotes() {
        SimulatedCluster cluster = new SimulatedCluster(3, 3, 1, SETTINGS);
        cluster.machines.subList(0, 2).forEach(Machine::crash);
        cluster.machines.get(3).member.failOver(Member.FailoverMode.FORCE);
        cluster.world.run(10L * TIMEOUT_MILLIS);
        assertTrue(cluster.machines.get(3).myself().isReplica()
                && cluster.machines.get(4).myself().isReplica());
        cluster.machines.subList(3, 5).forEach(replica -> replica.member.failOver(Member.FailoverMode.TAKEOVER));
        cluster.awaitConvergence();
        cluster.machines.subList(0, 2).forEach(Machine::start);
        cluster.awaitConvergence();
        assertTrue(cluster.machines.get(0).myself().isReplica());
    }

    @Test
    void aReplicaThatHasNotSyncedSinceItsStartDoesNotTakeOver() {
        SimulatedCluster cluster = new SimulatedCluster(4, 3, 1, SETTINGS);
        cluster.machines.get(0).crash();
        cluster.machines.get(3).crash();
        cluster.machines.get(3).start();
        cluster.world.run(10L * TIMEOUT_MILLIS);
        assertTrue(cluster.machines.get(3).myself().isReplica());
        assertFalse(cluster.machines.get(1).member.isClusterUp());
    }

    @Test
    void withoutFullCoverageTheOtherShardsGoOn() {
        SimulatedCluster cluster = new SimulatedCluster(5, 3, 0, Map.of("cluster-require-full-coverage", "no"));
        String id = cluster.machines.get(0).myself().id();
        cluster.machines.get(0).crash();
        Member survivor = cluster.machines.get(1).member;
        cluster.await("failure", () -> survivor.topology().find(id).hasFailed());
        assertTrue(survivor.isClusterUp());
    }

    @Test
    void oneSpareReplicaMovesToAPrimaryThatHasLostItsOwn() {
        SimulatedCluster cluster = new SimulatedCluster(6, 3, 2, SETTINGS);
        cluster.machines.get(3).crash();
        cluster.machines.get(6).crash();
        cluster.world.run(30_000);
        String orphan = cluster.machines.get(0).myself().id();
        assertEquals(
                1,
                cluster.running().stream()
                        .map(Machine::myself)
                        .filter(node -> node.isReplica() && node.primary().id().equals(orphan))
                        .count());
    }

    @Test
    void slotsStayServedWhenTheirFormerOwnerIsHeardBeforeTheNewOne() {
        SimulatedCluster cluster = new SimulatedCluster(10, 3, 0, SETTINGS);
        Machine target = cluster.machines.get(1);
        Machine bystander = cluster.machines.get(2);
        cluster.world.cut(target, bystander);
        cluster.machines.get(0).myself().slots().stream().forEach(slot -> target.member.assign(slot, target.myself()));
        target.member.takeNewEpoch();
        Node former = bystander.member.topology().owner(0);
        cluster.await("the news", former::isReplica);
        assertEquals(target.myself().id(), bystander.member.topology().owner(0).id());
        assertTrue(bystander.member.isClusterUp());
    }

    @Test
    void aVoteThatCannotBeSavedIsNotCast() {
        SimulatedCluster cluster = new SimulatedCluster(8, 3, 1, SETTINGS);
        cluster.machines.subList(0, 2).forEach(voter -> voter.diskFullUntil = Long.MAX_VALUE);
        cluster.machines.get(5).member.failOver(Member.FailoverMode.FORCE);
        cluster.world.run(TIMEOUT_MILLIS);
        assertTrue(cluster.machines.get(5).myself().isReplica());
        assertFalse(cluster.machines.get(0).member.isClusterUp());
        repair(cluster);
        cluster.awaitConvergence();
    }

    @Test
    void aPrimaryVotesOnceInAnEpochEvenAcrossARestart() {
        SimulatedCluster cluster = new SimulatedCluster(9, 3, 1, SETTINGS);
        Machine voter = cluster.machines.get(0);
        assertEquals(1L, votesAfterRequest(cluster, voter, cluster.machines.get(4)));
        assertEquals(1L, votesAfterRequest(cluster, voter, cluster.machines.get(5)));
        voter.crash();
        voter.start();
        cluster.awaitConvergence();
        assertEquals(0L, votesAfterRequest(cluster, voter, cluster.machines.get(5)));
    }

    /** Asks as a Redis would, whose candidates may share an epoch. */
    private static long votesAfterRequest(SimulatedCluster cluster, Machine voter, Machine candidate) {
        Node primary = candidate.myself().primary();
        Message.Sender sender = new Message.Sender(
                candidate.myself().id(),
                candidate.address(),
                primary.id(),
                100,
                primary.configEpoch(),
                1,
                primary.slots(),
                NodeFlags.REPLICA,
                false,
                Message.Sender.FORCED);
        voter.member
                .links()
                .accept(new SimulatedSocket(cluster.world, voter, candidate, null))
                .received(
                        PacketWriter.write(new Message(Message.Type.VOTE_REQUEST, sender, new Message.Empty()), false));
        voter.settle();
        return voter.member.links().sent().getOrDefault(Message.Type.VOTE, 0L);
    }

    private static void injectFault(SimulatedCluster cluster) {
        World world = cluster.world;
        SplittableRandom random = world.random;
        Machine one = cluster.machines.get(random.nextInt(cluster.machines.size()));
        switch (random.nextInt(10)) {
            case 0 -> one.crash();
            case 1 ->
                cluster.running().stream()
                        .filter(machine -> random.nextInt(3) == 0)
                        .forEach(machine -> {
                            machine.crash();
                            machine.start();
                        });
            case 2 ->
                cluster.isolate(cluster.machines.stream()
                        .filter(machine -> random.nextInt(3) == 0)
                        .toList());
            case 3 ->
                cluster.machines.stream().filter(other -> random.nextBoolean()).forEach(other -> world.cut(one, other));
            case 4 -> {
                world.loss = random.nextDouble(0.4);
                world.maxDelayMillis = 1 + random.nextInt(TIMEOUT_MILLIS / 3);
            }
            case 5 -> one.frozenUntil = world.now() + random.nextInt(4 * TIMEOUT_MILLIS);
            case 6 -> one.diskFullUntil = world.now() + random.nextInt(4 * TIMEOUT_MILLIS);
            // Elections at the same moment, also within a shard, compete for one epoch.
            case 7 ->
                cluster.running().stream()
                        .filter(machine -> machine.myself().primary() != null && random.nextBoolean())
                        .forEach(machine -> machine.member.failOver(
                                random.nextBoolean() ? Member.FailoverMode.FORCE : Member.FailoverMode.COORDINATED));
            default -> repair(cluster);
        }
    }

    private static void repair(SimulatedCluster cluster) {
        cluster.world.mendCuts();
        cluster.world.loss = 0;
        cluster.world.maxDelayMillis = 2;
        for (Machine machine : cluster.machines) {
            machine.frozenUntil = 0;
            machine.diskFullUntil = 0;
            if (!machine.isRunning()) {
                machine.start();
            }
        }
    }
}

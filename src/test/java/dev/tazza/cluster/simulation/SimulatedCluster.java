package dev.tazza.cluster.simulation;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.HashSlot;
import dev.tazza.cluster.membership.Member;
import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.NodeLines;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.config.Settings;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** A cluster in a {@link World}. It fails the test as soon as two primaries have held one slot in one epoch. */
final class SimulatedCluster {
    private static final long PATIENCE_MILLIS = 600_000;

    final World world;
    final List<Machine> machines;

    /** For each config epoch, all that each node has ever held in it. */
    private final Map<Long, Map<String, BitSet>> holdings = new HashMap<>();

    /** The first machine meets each of the others, and gossip does the rest. Each setting is a name and a value. */
    SimulatedCluster(long seed, int shards, int replicas, Map<String, String> chosen) {
        world = new World(seed);
        machines = world.machines;
        Settings settings = new Settings();
        chosen.forEach(settings::set);
        while (machines.size() < shards * (1 + replicas)) {
            machines.add(new Machine(world, settings.cluster, this::checkHolding));
        }
        machines.forEach(Machine::start);
        for (int slot = 0; slot < HashSlot.COUNT; slot++) {
            Machine owner = machines.get(slot * shards / HashSlot.COUNT);
            owner.member.assign(slot, owner.myself());
        }
        machines.stream().skip(1).forEach(other -> machines.get(0).member.meet(other.address()));
        awaitConvergence();
        for (int i = shards; i < machines.size(); i++) {
            Topology topology = machines.get(i).member.topology();
            topology.makeReplica(
                    topology.myself(),
                    topology.find(machines.get(i % shards).myself().id()));
        }
        awaitConvergence();
    }

    /** Runs until the running machines are up, and each sees every other as that one sees itself. Returns the milliseconds. */
    long awaitConvergence() {
        return await("convergence", this::hasConverged);
    }

    long await(String what, BooleanSupplier condition) {
        long start = world.now();
        while (!condition.getAsBoolean()) {
            assertTrue(world.now() - start < PATIENCE_MILLIS, () -> "No " + what + ":\n" + describe());
            world.run(Member.TICK_MILLIS);
        }
        return world.now() - start;
    }

    /** Cuts some machines off from the rest, both ways. */
    void isolate(List<Machine> group) {
        for (Machine inside : group) {
            machines.stream().filter(other -> !group.contains(other)).forEach(outside -> {
                world.cut(inside, outside);
                world.cut(outside, inside);
            });
        }
    }

    List<Machine> running() {
        return machines.stream().filter(Machine::isRunning).toList();
    }

    String describe() {
        return running().stream()
                .map(machine -> NodeLines.file(machine.member.topology()))
                .collect(Collectors.joining("\n"));
    }

    private boolean hasConverged() {
        List<Machine> running = running();
        List<Node> primaries =
                running.stream().map(Machine::myself).filter(Node::isPrimary).toList();
        return primaries.stream().map(Node::configEpoch).distinct().count() == primaries.size()
                && primaries.stream()
                                .mapToInt(primary -> primary.slots().cardinality())
                                .sum()
                        == HashSlot.COUNT
                && running.stream()
                        .allMatch(viewer -> viewer.member.isClusterUp()
                                && viewer.myself().shardPrimary().isPrimary()
                                && running.stream()
                                        .allMatch(seen -> isSeenAsItIs(seen.myself(), viewer.member.topology())));
    }

    private static boolean isSeenAsItIs(Node node, Topology view) {
        Node seen = view.find(node.id());
        return seen != null
                && seen.isHealthy()
                && seen.hasExactly(node.slots())
                && seen.shardPrimary().id().equals(node.shardPrimary().id())
                && seen.shardPrimary().configEpoch() == node.shardPrimary().configEpoch();
    }

    private void checkHolding(Topology topology) {
        Node myself = topology.myself();
        if (myself.hasSlots()) {
            Map<String, BitSet> inEpoch = holdings.computeIfAbsent(myself.configEpoch(), epoch -> new HashMap<>());
            BitSet mine = inEpoch.computeIfAbsent(myself.id(), id -> new BitSet());
            mine.or(myself.slots());
            inEpoch.forEach((id, slots) -> assertTrue(
                    id.equals(myself.id()) || !slots.intersects(mine),
                    () -> id + " and " + myself.id() + " have held one slot in epoch " + myself.configEpoch() + ":\n"
                            + describe()));
        }
    }
}

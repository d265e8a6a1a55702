package dev.tazza.cluster.simulation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;

/** Simulated time, and the state of the network between some machines. One seed decides all that happens in it. */
final class World {
    private record Event(long dueMillis, long order, Runnable action) {}

    final SplittableRandom random;
    final List<Machine> machines = new ArrayList<>();
    /** The chance that a packet is lost, which TCP turns into a delay or, now and then, a broken connection. */
    double loss;

    int maxDelayMillis = 2;
    long sentBytes;
    long sentPackets;

    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::dueMillis).thenComparingLong(Event::order));
    private final Set<List<Machine>> cuts = new HashSet<>();
    private long nowMillis = 1_700_000_000_000L;
    private long scheduled;

    World(long seed) {
        random = new SplittableRandom(seed);
    }

    long now() {
        return nowMillis;
    }

    void after(long millis, Runnable action) {
        events.add(new Event(nowMillis + millis, scheduled++, action));
    }

    void run(long millis) {
        long end = nowMillis + millis;
        while (!events.isEmpty() && events.element().dueMillis <= end) {
            Event event = events.remove();
            nowMillis = event.dueMillis;
            event.action.run();
        }
        nowMillis = end;
    }

    int delay() {
        return 1 + random.nextInt(maxDelayMillis);
    }

    /** In one direction only. */
    void cut(Machine from, Machine to) {
        cuts.add(List.of(from, to));
    }

    void mendCuts() {
        cuts.clear();
    }

    boolean reaches(Machine from, Machine to) {
        return cuts.isEmpty() || !cuts.contains(List.of(from, to));
    }

    Machine at(String ip) {
        return machines.get(Integer.parseInt(ip.substring(ip.indexOf('-') + 1)));
    }
}

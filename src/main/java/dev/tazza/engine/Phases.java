package dev.tazza.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Steps in the order of their phases, whenever they were added. The steps of one phase must not need each other. */
final class Phases<P extends Enum<P>> {
    private final SortedMap<P, List<Runnable>> byPhase = new TreeMap<>();
    private List<Runnable> inOrder = List.of();

    void add(P phase, Runnable step) {
        byPhase.computeIfAbsent(phase, none -> new ArrayList<>()).add(step);
        inOrder = byPhase.values().stream().flatMap(List::stream).toList();
    }

    List<Runnable> inOrder() {
        return inOrder;
    }
}

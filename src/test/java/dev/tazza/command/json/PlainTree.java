package dev.tazza.command.json;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/** The model of a JSON value: a map, a list, or a scalar, which is kept as its text. */
final class PlainTree {
    private static final List<String> ODD_TEXT = List.of("", "\\\"", "\\\\", "],{", "\\n", ":");

    Map<String, PlainTree> members;
    List<PlainTree> elements;
    String scalar;

    static PlainTree scalar(Object text) {
        PlainTree tree = new PlainTree();
        tree.scalar = text.toString();
        return tree;
    }

    /** About {@code size} values, in containers both narrow and wide. */
    static PlainTree random(Random random, int size) {
        if (size <= 1) {
            return scalar(
                    switch (random.nextInt(5)) {
                        case 0 -> random.nextInt(3) == 0 ? "null" : random.nextBoolean();
                        case 1 -> '"' + "s".repeat(random.nextInt(random.nextInt(40) == 0 ? 6000 : 40)) + '"';
                        case 2 -> '"' + name(random) + '"';
                        default -> random.nextInt(2000) - 1000;
                    });
        }
        PlainTree tree = new PlainTree();
        if (random.nextBoolean()) {
            tree.members = new LinkedHashMap<>();
        } else {
            tree.elements = new ArrayList<>();
        }
        int count = random.nextInt(random.nextBoolean() ? size : Math.min(size, 5));
        for (int i = 0; i < count; i++) {
            PlainTree child = random(random, 1 + random.nextInt(size / count));
            if (tree.members != null) {
                tree.members.put(name(random), child);
            } else {
                tree.elements.add(child);
            }
        }
        return tree;
    }

    /** In its escaped form, which is the same in JSON and in a path. */
    static String name(Random random) {
        return "m" + random.nextInt(random.nextBoolean() ? 3 : 300) + ODD_TEXT.get(random.nextInt(ODD_TEXT.size()));
    }

    List<PlainTree> children() {
        return members != null ? List.copyOf(members.values()) : elements != null ? elements : List.of();
    }

    boolean isInteger() {
        return scalar != null && scalar.matches("-?\\d+");
    }

    void become(PlainTree other) {
        scalar = other.scalar;
        members = other.members == null ? null : new LinkedHashMap<>();
        elements = other.elements == null ? null : new ArrayList<>();
        if (members != null) {
            other.members.forEach((name, value) -> members.put(name, value.copy()));
        } else if (elements != null) {
            other.elements.forEach(value -> elements.add(value.copy()));
        }
    }

    PlainTree copy() {
        PlainTree copy = new PlainTree();
        copy.become(this);
        return copy;
    }

    void merge(PlainTree patch) {
        if (patch.members == null) {
            become(patch);
            return;
        }
        if (members == null) {
            become(scalar("null"));
            scalar = null;
            members = new LinkedHashMap<>();
        }
        patch.members.forEach((name, value) -> {
            if ("null".equals(value.scalar)) {
                members.remove(name);
            } else {
                members.computeIfAbsent(name, absent -> scalar("null")).merge(value);
            }
        });
    }

    @Override
    public String toString() {
        if (members != null) {
            return members.entrySet().stream()
                    .map(member -> '"' + member.getKey() + "\":" + member.getValue())
                    .collect(Collectors.joining(",", "{", "}"));
        }
        return elements == null
                ? scalar
                : elements.stream().map(PlainTree::toString).collect(Collectors.joining(",", "[", "]"));
    }
}

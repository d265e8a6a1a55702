package dev.tazza.command.json;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.TestServer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random edits, at one place or many, of documents on both sides of every threshold, against a plain tree. */
class JsonEditsTest {
    private static final int SEEDS = Integer.getInteger("json.seeds", 30);
    private static final int EDITS = 120;

    private Cli cli;
    private Random random;
    private PlainTree root;

    /** A path, its matches, and the containers that they lie in. */
    private String path;

    private List<PlainTree> matches;
    private List<PlainTree> parents;

    @Test
    void agreeWithAPlainTree() {
        try (TestServer server = new TestServer();
                Cli connected = server.connect()) {
            cli = connected;
            for (int seed = 0; seed < SEEDS; seed++) {
                random = new Random(seed);
                editOneDocument("seed " + seed);
            }
        }
    }

    private void editOneDocument(String seed) {
        root = PlainTree.random(random, 2 << random.nextInt(12));
        cli.call("JSON.SET k $", root);
        String copied = root.toString();
        cli.run("COPY k copy REPLACE");
        for (int i = 0; i < EDITS; i++) {
            choosePath();
            assertEquals(print(matches), cli.call("JSON.GET k", path).text(), seed + " " + path);
            edit();
            assertEquals(root.toString(), cli.call("JSON.GET k").text(), seed + " " + path);
        }
        cli.expect("JSON.GET copy", copied);
        // DUMP relies on the length that the edits kept count of.
        assertEquals(
                "OK",
                cli.call("RESTORE fresh 0", cli.call("DUMP k").text(), "REPLACE")
                        .text(),
                seed);
        assertEquals(cli.call("DEBUG DIGEST-VALUE k"), cli.call("DEBUG DIGEST-VALUE fresh"), seed);
        long edited = cli.call("JSON.DEBUG MEMORY k").integer();
        long fresh = cli.call("JSON.DEBUG MEMORY fresh").integer();
        assertTrue(edited >= root.toString().length() && edited <= 2 * fresh, seed + ": " + edited + " and " + fresh);
    }

    private void choosePath() {
        path = "$";
        matches = List.of(root);
        parents = List.of();
        while (!matches.isEmpty() && !matches.get(0).children().isEmpty() && random.nextInt(4) != 0) {
            PlainTree first = matches.get(0);
            int pick = random.nextInt(first.children().size());
            parents = matches;
            if (random.nextInt(8) == 0) {
                path += "[*]";
                matches = parents.stream()
                        .flatMap(tree -> tree.children().stream())
                        .toList();
            } else if (first.members != null) {
                String name = List.copyOf(first.members.keySet()).get(pick);
                path += "[\"" + name + "\"]";
                matches = parents.stream()
                        .flatMap(tree -> Stream.ofNullable(tree.members == null ? null : tree.members.get(name)))
                        .toList();
            } else {
                int step = 1 + random.nextInt(3);
                int end = pick + (random.nextBoolean() ? 1 : 1 + random.nextInt(400));
                path += end == pick + 1 ? "[" + pick + "]" : "[" + pick + ":" + end + ":" + step + "]";
                matches = parents.stream()
                        .filter(tree -> tree.elements != null)
                        .flatMap(tree -> IntStream.iterate(
                                        pick, i -> i < Math.min(end, tree.elements.size()), i -> i + step)
                                .mapToObj(tree.elements::get))
                        .toList();
            }
        }
    }

    private void edit() {
        PlainTree value = PlainTree.random(random, 1 << random.nextInt(matches.size() > 3 ? 3 : 11));
        List<PlainTree> arrays =
                matches.stream().filter(tree -> tree.elements != null).toList();
        int shortest =
                arrays.stream().mapToInt(tree -> tree.elements.size()).min().orElse(0);
        int index = random.nextInt(shortest + 1);
        switch (random.nextInt(10)) {
            case 0 -> {
                run("JSON.SET", value);
                matches.forEach(tree -> tree.become(value));
            }
            case 1 -> {
                run("JSON.MERGE", value);
                matches.forEach(tree -> tree.merge(value));
            }
            case 2 -> delete();
            case 3 -> {
                run("JSON.ARRAPPEND", value, 7);
                arrays.forEach(tree -> tree.elements.addAll(List.of(value.copy(), PlainTree.scalar(7))));
            }
            case 4 -> {
                run("JSON.ARRINSERT", index, value);
                arrays.forEach(tree -> tree.elements.add(index, value.copy()));
            }
            case 5 -> {
                List<String> popped = new ArrayList<>();
                for (PlainTree tree : matches) {
                    int size = tree.elements == null ? 0 : tree.elements.size();
                    popped.add(
                            size == 0
                                    ? null
                                    : tree.elements
                                            .remove(Math.min(index, size - 1))
                                            .toString());
                }
                assertEquals(popped, run("JSON.ARRPOP", index).texts());
            }
            case 6 -> {
                int stop = index + random.nextInt(300);
                run("JSON.ARRTRIM", index, stop);
                arrays.forEach(tree -> tree.elements =
                        new ArrayList<>(tree.elements.subList(index, Math.min(stop + 1, tree.elements.size()))));
            }
            case 7 -> {
                run("JSON.NUMINCRBY", 995);
                matches.stream()
                        .filter(PlainTree::isInteger)
                        .forEach(n -> n.scalar = Long.toString(Long.parseLong(n.scalar) + 995));
            }
            case 8 -> {
                String suffix = "\\t".repeat(random.nextInt(matches.size() > 3 ? 9 : 900)) + '"';
                run("JSON.STRAPPEND", '"' + suffix);
                matches.stream()
                        .filter(tree -> tree.scalar != null && tree.scalar.startsWith("\""))
                        .forEach(text -> text.scalar = text.scalar.substring(0, text.scalar.length() - 1) + suffix);
            }
            default -> addMember(value);
        }
    }

    private void delete() {
        if ((parents.contains(root) && matches.size() == root.children().size()) || path.equals("$")) {
            return;
        }
        assertEquals(matches.size(), run("JSON.DEL").integer());
        for (PlainTree parent : parents) {
            if (parent.members != null) {
                parent.members.values().removeAll(matches);
            } else if (parent.elements != null) {
                parent.elements.removeAll(matches);
            }
        }
    }

    private void addMember(PlainTree value) {
        if (matches.size() == 1 && matches.get(0).members != null && !path.matches(".*(\\*|\\d:\\d).*")) {
            String name = PlainTree.name(random);
            path += "[\"" + name + "\"]";
            run("JSON.SET", value);
            matches.get(0).members.put(name, value);
        }
    }

    private Reply run(String command, Object... more) {
        Reply reply = cli.call(
                command + " k", Stream.concat(Stream.of(path), Stream.of(more)).toArray());
        assertFalse(reply.isError(), () -> command + " " + path + ": " + reply);
        return reply;
    }

    private static String print(List<PlainTree> values) {
        PlainTree list = new PlainTree();
        list.elements = values;
        return list.toString();
    }
}

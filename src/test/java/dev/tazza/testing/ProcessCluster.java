package dev.tazza.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Nodes of any products as processes, which {@code redis-cli --cluster} operates. */
public final class ProcessCluster implements AutoCloseable {
    private final Path directory;
    private final List<String> arguments;
    private final List<ServerProcess> started = new ArrayList<>();

    public ProcessCluster(Path directory, String... arguments) {
        this.directory = directory;
        this.arguments = List.of(arguments);
    }

    public static String address(ServerProcess node) {
        return "127.0.0.1:" + node.port();
    }

    public static String ask(ServerProcess node, String line) {
        try (Cli cli = new Cli(node.port())) {
            return cli.call(line).text();
        }
    }

    public static String id(ServerProcess node) {
        return ask(node, "CLUSTER MYID");
    }

    /** Runs {@code redis-cli --cluster}, which must succeed, and returns its output. */
    public static String operate(String line) {
        return Programs.output("redis-cli", (Object[]) ("--cluster " + line + " --cluster-yes").split(" ", -1));
    }

    /** Waits until the nodes are up, know each other and no more, and agree on who has which slots and whom each follows. */
    public static void awaitAgreement(List<ServerProcess> nodes) {
        Await.until("the nodes to agree", () -> {
            List<List<String>> views =
                    nodes.stream().map(ProcessCluster::view).distinct().toList();
            return views.size() == 1
                    && views.get(0).size() == nodes.size()
                    && nodes.stream().allMatch(node -> ask(node, "CLUSTER INFO").contains("cluster_state:ok"));
        });
    }

    /** A node that is in no cluster yet. */
    public ServerProcess start(Product product) throws IOException {
        List<String> all = new ArrayList<>(List.of(
                "--cluster-enabled",
                "yes",
                "--cluster-port",
                Integer.toString(ServerProcess.freePort()),
                "--cluster-ping-interval",
                "100",
                "--repl-diskless-sync-delay",
                "0",
                "--repl-ping-replica-period",
                "1"));
        all.addAll(arguments);
        ServerProcess node = product.start(
                Files.createDirectory(directory.resolve("node-" + started.size())), all.toArray(String[]::new));
        started.add(node);
        return node;
    }

    /** A shard for each product. The list may be changed. */
    public List<ServerProcess> create(Product... primaries) throws IOException {
        List<ServerProcess> nodes = new ArrayList<>();
        for (Product product : primaries) {
            nodes.add(start(product));
        }
        operate("create " + nodes.stream().map(ProcessCluster::address).collect(Collectors.joining(" ")));
        awaitAgreement(nodes);
        return nodes;
    }

    /** Adds a replica to {@code nodes}, and waits until it has synced. */
    public ServerProcess addReplica(Product product, ServerProcess primary, List<ServerProcess> nodes)
            throws IOException {
        ServerProcess replica = start(product);
        operate("add-node " + address(replica) + " " + address(primary) + " --cluster-slave --cluster-master-id "
                + id(primary));
        nodes.add(replica);
        replica.connect().awaitInfo("master_link_status", "up");
        awaitAgreement(nodes);
        return replica;
    }

    @Override
    public void close() {
        started.forEach(ServerProcess::close);
    }

    /** Of each line of CLUSTER NODES, the ID, the primary and the slots. */
    private static List<String> view(ServerProcess node) {
        return ask(node, "CLUSTER NODES")
                .lines()
                .map(line -> line.replaceFirst("(\\S+) \\S+ \\S+ (\\S+)(?: \\S+){4}", "$1 $2"))
                .sorted()
                .toList();
    }
}

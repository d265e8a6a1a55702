package dev.tazza.cluster.topology;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.config.type.NumberSetting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a nodes file of Redis, Valkey or Tazza. {@link NodeLines} has the format. */
public final class NodesFileParser {
    /** The file is damaged. The message names the line and the cause. */
    public static final class CorruptFileException extends Exception {
        private static final long serialVersionUID = 1;

        CorruptFileException(String message) {
            super(message);
        }
    }

    private record Line(int number, List<String> words) {
        Set<String> flags() {
            return Set.copyOf(List.of(words.get(FLAGS).toLowerCase(Locale.ROOT).split(",", -1)));
        }

        CorruptFileException error(String cause) {
            return new CorruptFileException("line " + number + ": " + cause);
        }
    }

    private static final int ADDRESS = 1;
    private static final int FLAGS = 2;
    private static final int PRIMARY = 3;
    private static final int EPOCH = 6;
    private static final int FIRST_SLOTS = 8;

    private static final String BYTE_ORDER_MARK = "\u00ef\u00bb\u00bf";
    private static final Set<String> KNOWN_FLAGS =
            Set.of("myself", "master", "slave", "fail?", "fail", "handshake", "noaddr", "nofailover", "noflags");
    private static final Pattern ENDPOINT = Pattern.compile("(.*):(\\d+)(?:@(\\d+))?");
    private static final Pattern RANGE = Pattern.compile("(\\d+)(?:-(\\d+))?");
    private static final Pattern OPEN_SLOT = Pattern.compile("\\[(\\d+)-([<>])-(.*)]");

    private final Topology topology;
    private final boolean tlsCluster;

    private NodesFileParser(Topology topology, boolean tlsCluster) {
        this.topology = topology;
        this.tlsCluster = tlsCluster;
    }

    /**
     * The text has one character to a byte. Gives null if it is blank.
     *
     * @param tlsCluster whether a lone port, as Redis 7.0 wrote it, is the one for TLS
     */
    public static @Nullable Topology parse(String text, boolean tlsCluster) throws CorruptFileException {
        List<Line> nodes = new ArrayList<>();
        Line variables = null;
        int number = 0;
        for (String raw : text.substring(text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length() : 0)
                .lines()
                .toList()) {
            Line line = new Line(++number, List.of(raw.trim().split("[ \t]+", -1)));
            if (line.words.get(0).equalsIgnoreCase("vars")) {
                variables = line;
            } else if (line.words.size() >= FIRST_SLOTS) {
                nodes.add(line);
            } else if (!line.words.get(0).isEmpty()) {
                throw line.error("a node needs " + FIRST_SLOTS + " fields");
            }
        }
        if (variables == null) {
            if (nodes.isEmpty()) {
                return null;
            }
            throw new CorruptFileException("it has been cut short, since the line that begins with vars is missing");
        }
        List<Line> mine =
                nodes.stream().filter(line -> line.flags().contains("myself")).toList();
        if (mine.size() != 1) {
            throw new CorruptFileException(mine.size() + " nodes have the flag myself");
        }
        NodesFileParser parser = new NodesFileParser(
                new Topology(id(mine.get(0), mine.get(0).words.get(0))), tlsCluster);
        parser.read(nodes, variables);
        return parser.topology;
    }

    /** A line may name nodes that come after it, so all are added before any is linked. */
    private void read(List<Line> lines, Line variables) throws CorruptFileException {
        Map<Node, Line> nodes = new LinkedHashMap<>();
        for (Line line : lines) {
            String id = id(line, line.words.get(0));
            Node known = topology.find(id);
            Node node = known != null ? known : topology.add(id, Address.NONE);
            if (nodes.put(node, line) != null) {
                throw line.error("the node is listed twice");
            }
            readAddress(node, line);
        }
        for (Map.Entry<Node, Line> entry : nodes.entrySet()) {
            readRole(entry.getKey(), entry.getValue());
            readSlots(entry.getKey(), entry.getValue());
        }
        nodes.keySet().stream().filter(Node::isPrimary).forEach(node -> topology.shardId(node, node.shardId));
        readVariables(variables);
    }

    private void readAddress(Node node, Line line) throws CorruptFileException {
        List<String> parts = List.of(line.words.get(ADDRESS).split(",", -1));
        Matcher endpoint = ENDPOINT.matcher(parts.get(0));
        if (!endpoint.matches() || !Address.IP.matcher(endpoint.group(1)).matches()) {
            throw line.error("the address is not ip:port@busport");
        }
        Map<String, String> pairs = new HashMap<>();
        for (String pair : parts.subList(Math.min(2, parts.size()), parts.size())) {
            int equals = pair.indexOf('=');
            if (equals < 0) {
                throw line.error("a field after the host name is not name=value");
            }
            pairs.put(pair.substring(0, equals), pair.substring(equals + 1));
        }
        int port = port(line, endpoint.group(2));
        boolean tls = !pairs.containsKey("tls-port") && (tlsCluster || pairs.containsKey("tcp-port"));
        topology.address(
                node,
                new Address(
                        line.flags().contains("noaddr") ? "" : endpoint.group(1),
                        port(line, pairs.getOrDefault("tcp-port", tls ? "0" : endpoint.group(2))),
                        port(line, pairs.getOrDefault("tls-port", tls ? endpoint.group(2) : "0")),
                        port(
                                line,
                                Objects.requireNonNullElse(
                                        endpoint.group(3), Integer.toString(port + Address.BUS_PORT_OFFSET)))));
        topology.names(node, parts.size() > 1 ? parts.get(1) : "", pairs.getOrDefault("nodename", ""));
        topology.shardId(node, id(line, pairs.getOrDefault("shard-id", node.id())));
    }

    private void readRole(Node node, Line line) throws CorruptFileException {
        Set<String> flags = line.flags();
        if (!KNOWN_FLAGS.containsAll(flags)) {
            throw line.error("a flag is not known");
        }
        topology.refusesFailover(node, flags.contains("nofailover"));
        if (flags.contains("fail") && node != topology.myself()) {
            topology.health(node, Node.Health.FAILED);
        }
        long epoch = number(line, line.words.get(EPOCH), Long.MAX_VALUE, "epoch");
        if (flags.contains("slave")) {
            String primary = line.words.get(PRIMARY);
            topology.makeReplica(node, primary.equals("-") ? null : other(node, line, primary));
        } else {
            topology.configEpoch(node, epoch);
        }
    }

    private void readSlots(Node node, Line line) throws CorruptFileException {
        for (String word : line.words.subList(FIRST_SLOTS, line.words.size())) {
            Matcher range = RANGE.matcher(word);
            Matcher open = OPEN_SLOT.matcher(word);
            if (range.matches() && node.isPrimary()) {
                int last = slot(line, Objects.requireNonNullElse(range.group(2), range.group(1)));
                for (int slot = slot(line, range.group(1)); slot <= last; slot++) {
                    if (topology.owner(slot) != null) {
                        throw line.error("slot " + slot + " has two owners");
                    }
                    topology.assign(slot, node);
                }
            } else if (!open.matches() || node != topology.myself()) {
                throw line.error(node.isPrimary() ? "a slot is not a number or a range" : "a replica has slots");
            } else if (node.isPrimary()) {
                // Valkey's replicas list the open slots of their primaries, which are of no use here.
                readOpenSlot(line, open);
            }
        }
    }

    private void readOpenSlot(Line line, Matcher open) throws CorruptFileException {
        int slot = slot(line, open.group(1));
        Node other = listed(line, open.group(3));
        if (open.group(2).equals(">")) {
            topology.migrate(slot, other);
        } else {
            topology.importFrom(slot, other);
        }
    }

    private void readVariables(Line line) throws CorruptFileException {
        if (line.words.size() % 2 == 0) {
            throw line.error("a variable has no value");
        }
        for (int i = 1; i < line.words.size(); i += 2) {
            if (line.words.get(i).equalsIgnoreCase("currentEpoch")) {
                topology.observeEpoch(number(line, line.words.get(i + 1), Long.MAX_VALUE, "epoch"));
            } else if (line.words.get(i).equalsIgnoreCase("lastVoteEpoch")) {
                topology.votedIn(number(line, line.words.get(i + 1), Long.MAX_VALUE, "epoch"));
            }
        }
    }

    private Node other(Node node, Line line, String id) throws CorruptFileException {
        Node other = listed(line, id);
        if (other == node) {
            throw line.error("the node is its own primary");
        }
        return other;
    }

    private Node listed(Line line, String id) throws CorruptFileException {
        Node node = topology.find(id(line, id));
        if (node == null) {
            throw line.error("it names a node that is not listed");
        }
        return node;
    }

    private static String id(Line line, String text) throws CorruptFileException {
        String id = text.toLowerCase(Locale.ROOT);
        if (!Node.isId(id)) {
            throw line.error("an ID is not " + Node.ID_LENGTH + " letters and digits");
        }
        return id;
    }

    private static int slot(Line line, String text) throws CorruptFileException {
        return (int) number(line, text, HashSlot.COUNT - 1, "slot");
    }

    private static int port(Line line, String text) throws CorruptFileException {
        return (int) number(line, text, NumberSetting.MAX_PORT, "port");
    }

    private static long number(Line line, String text, long max, String what) throws CorruptFileException {
        long number = Longs.parse(Slice.of(text));
        if (number < 0 || number > max) {
            throw line.error("the " + what + " is not a number from 0 to " + max);
        }
        return number;
    }
}

package dev.tazza.fuzz;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.cluster.topology.NodeLines;
import dev.tazza.cluster.topology.NodesFileParser;
import dev.tazza.cluster.topology.Topology;
import java.util.List;

/** A cluster's nodes file. What is read from one is written as a file that reads the same. */
final class NodesFileTarget implements FuzzTarget {
    static final String ME = "a".repeat(40);
    static final String PRIMARY = "b".repeat(40);
    static final String REPLICA = "c".repeat(40);
    static final String FILE = String.join(
            "\n",
            ME + " 10.0.0.1:6379@16379,me.example,nodename=me,tls-port=0,shard-id=" + ME
                    + " myself,master - 0 0 1 connected 0-99 200 [5->-" + PRIMARY + "] [300-<-" + PRIMARY + "]",
            REPLICA + " ::1:6380@16380,,tls-port=6381,shard-id=" + PRIMARY + " slave,nofailover " + PRIMARY
                    + " 0 0 2 connected",
            PRIMARY + " 10.0.0.2:6379@16379 master,fail - 5 6 2 disconnected 201-400",
            "vars currentEpoch 3 lastVoteEpoch 2\n");

    @Override
    public List<String> seeds() {
        return List.of(
                FILE,
                "\u00ef\u00bb\u00bf" + FILE.replace("\n", "\r\n\r\n"),
                ME + " :0@0 myself,master - 0 0 0 connected\nvars currentEpoch 0\n");
    }

    @Override
    public boolean accepts(String input) {
        Topology topology;
        try {
            topology = NodesFileParser.parse(input, false);
        } catch (NodesFileParser.CorruptFileException e) {
            return false;
        }
        if (topology != null) {
            String written = rewritten(topology);
            assertEquals(written, rewritten(assertDoesNotThrow(() -> NodesFileParser.parse(written, false))));
        }
        return true;
    }

    /** What a start would make of the topology's file. */
    static String rewritten(Topology topology) {
        String file = NodeLines.file(topology);
        return NodeLines.file(assertDoesNotThrow(() -> NodesFileParser.parse(file, false), file));
    }
}

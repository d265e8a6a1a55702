package dev.tazza.console.keys;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.dict.Dict;
import dev.tazza.encoding.dict.DictSketch;
import dev.tazza.encoding.list.NodeSketch;
import dev.tazza.encoding.list.Quicklist;
import dev.tazza.encoding.stream.RadixTree;
import dev.tazza.encoding.stream.StreamNode;
import dev.tazza.encoding.zset.RunSketch;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.encoding.zset.SkipList;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** Turns the sketches that the encodings give of themselves, which are on loan, into drawings. */
final class Drawings {
    static final int LABEL_BYTES = 24;

    private static final int HEX_BYTES = 8;
    private static final int BUCKETS = 48;
    private static final int NODES = 12;
    private static final int TOWERS = 8;
    private static final int EDGES = 6;

    private Drawings() {}

    static Drawing bytes(String title, String note, Slice bytes, List<Part> parts) {
        int length = Math.max(bytes.length(), parts.get(parts.size() - 1).end());
        List<Drawing.Span> spans = parts.stream().map(part -> span(part, bytes)).toList();
        return new Drawing(title, note, new Drawing.Bytes(length, spans));
    }

    static Drawing listpack(String title, Slice bytes, List<Part> parts) {
        return bytes(
                title,
                "Elements lie end to end. Each begins with a tag that gives its kind and length, and ends with its"
                        + " length again, so that it can be read from either side.",
                bytes,
                parts);
    }

    static Drawing block(Slice bytes, List<Part> parts) {
        return bytes(
                "Block",
                "Past the limits of a listpack, but still one run of bytes: the entries in the order of their arrival,"
                        + " then a directory that finds them by hash.",
                bytes,
                parts);
    }

    static Drawing dict(Dict dict, long cursor) {
        DictSketch sketch = dict.sketch(cursor, BUCKETS);
        List<Drawing.Table> tables = sketch.tables().stream()
                .map(table -> new Drawing.Table(
                        table.homes(),
                        table.firstHome(),
                        table.slots().stream().map(Drawings::bucket).toList()))
                .toList();
        String note = tables.size() > 1
                ? "Keys migrate to the new table in the order of their hashes, a few with each write. This is the edge"
                        + " between those that have moved and those that have not."
                : "Keys lie in the order of their hashes, each in its home bucket or pushed a few places past it.";
        return new Drawing(
                tables.size() > 1 ? "Dict, during a rehash" : "Dict",
                note,
                new Drawing.Dict(sketch.size(), sketch.migrated(), tables));
    }

    static Drawing quicklist(Quicklist list, long index) {
        List<NodeSketch> nodes = list.sketch(index, NODES);
        NodeSketch last = nodes.get(nodes.size() - 1);
        return new Drawing(
                "Quicklist of " + count(list.nodeCount(), "node"),
                "A chain of listpacks. An open node has room to change in place, a bare one has shed the lengths"
                        + " behind its elements, and a compressed one is LZF. A bar sets the bytes that a node holds"
                        + " against those of its listpack.",
                new Drawing.Chain(
                        true,
                        nodes.get(0).index() > 0,
                        last.index() + last.count() < list.size(),
                        nodes.stream().map(Drawings::link).toList()));
    }

    static Drawing skipList(SkipList list, int rank) {
        List<Drawing.Tower> towers = new ArrayList<>();
        for (RunSketch run : list.sketch(rank, TOWERS)) {
            ScoredMembers.Cursor first = list.range(run.rank(), run.rank() + 1, false);
            first.next();
            towers.add(new Drawing.Tower(
                    run.rank(), run.size(), run.spans(), Text.of(first.member(), LABEL_BYTES), score(first.score())));
        }
        return new Drawing(
                "Skip list",
                "Each node is a sorted run of members under a tower of links. A link's span counts the members that it"
                        + " leaps, so a search adds up a rank on its way down.",
                new Drawing.SkipList(list.size(), list.levels(), towers));
    }

    static Drawing radixTree(RadixTree<StreamNode> nodes, StreamNode current) {
        return new Drawing(
                "Radix tree of " + count(nodes.size(), "node"),
                "Nodes are found by the 16 bytes of their first ID. A branch stands only where IDs part.",
                new Drawing.Tree(branch(nodes.sketch(current, EDGES), current)));
    }

    static String score(double score) {
        byte[] digits = new byte[Doubles.MAX_LENGTH];
        return new Slice().set(digits, 0, Doubles.print(score, digits, 0)).toString();
    }

    /** As in "1 node" and "2,048 nodes". */
    static String count(long count, String noun) {
        return number(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** The JDK's formats would load locale data first, while clients wait. */
    static String number(long count) {
        StringBuilder digits = new StringBuilder(Long.toString(count));
        for (int at = digits.length() - 3; at > 0; at -= 3) {
            digits.insert(at, ',');
        }
        return digits.toString();
    }

    private static Drawing.Span span(Part part, Slice bytes) {
        boolean shown = part.role() != Part.Role.UNUSED;
        int body = part.offset() + part.leadBytes();
        int trail = part.end() - part.trailBytes();
        return new Drawing.Span(
                part.role().name().toLowerCase(Locale.ROOT),
                part.name(),
                part.offset(),
                part.length(),
                shown ? hex(bytes, part.offset(), body) : "",
                shown ? hex(bytes, body, Math.min(trail, body + HEX_BYTES)) : "",
                shown ? hex(bytes, trail, part.end()) : "",
                Text.of(part.reading(), LABEL_BYTES));
    }

    private static String hex(Slice bytes, int from, int to) {
        return HexFormat.of().formatHex(bytes.array(), bytes.offset() + from, bytes.offset() + to);
    }

    private static Drawing.Bucket bucket(DictSketch.Slot slot) {
        Slice key = slot.key();
        return new Drawing.Bucket(slot.home(), key == null ? null : Text.of(key, LABEL_BYTES));
    }

    private static Drawing.Link link(NodeSketch node) {
        return new Drawing.Link(
                node.form().name().toLowerCase(Locale.ROOT),
                "from #" + node.index(),
                List.of(
                        node.plain() ? "1 plain element" : count(node.count(), "element"),
                        "holds " + count(node.heldBytes(), "byte"),
                        "for " + count(node.listpackBytes(), "byte")),
                Math.min(1, (double) node.heldBytes() / Math.max(1, node.listpackBytes())),
                Long.toString(node.index()));
    }

    private static Drawing.Branch branch(RadixTree.Sketch<StreamNode> sketch, StreamNode current) {
        String edge = sketch.label() < 0 ? "" : HexFormat.of().toHexDigits((byte) sketch.label());
        if (sketch.item() != null) {
            StreamNode node = requireNonNull(sketch.item());
            String id = node.key().toString();
            String detail = node.live() + " live, " + count(node.bytes().length(), "byte");
            return new Drawing.Branch(edge, id, detail, id, node.equals(current), 0, List.of());
        }
        List<Drawing.Branch> children =
                sketch.children().stream().map(child -> branch(child, current)).toList();
        return new Drawing.Branch(
                edge,
                "byte " + sketch.depth(),
                count(sketch.edges(), "edge"),
                null,
                false,
                children.isEmpty() ? 0 : sketch.edges() - children.size(),
                children);
    }
}

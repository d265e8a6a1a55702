package dev.tazza.console.keys;

import dev.tazza.bytes.Slice;
import dev.tazza.console.access.Refusal;
import dev.tazza.encoding.stream.ConsumerGroup;
import dev.tazza.encoding.stream.StreamCursor;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;
import dev.tazza.encoding.stream.StreamNode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;

/** A stream: its entries from an ID on, the way to them through the tree, and its groups. */
final class StreamLayout {
    private static final int MAX_PAIRS = 8;
    private static final int MAX_WORD_BYTES = 64;
    private static final int MAX_GROUPS = 20;
    private static final int DRAWN_ELEMENTS = 32;

    private StreamLayout() {}

    static Layout of(StreamLog log, String position, boolean withGroups) {
        StreamCursor entries = log.range(parse(position), StreamId.MAX, false);
        boolean more = entries.next();
        StreamId first = more ? entries.id() : log.lastId();
        Window window = new Window();
        for (; more && window.hasRoom(); more = entries.next()) {
            window.add(Text.of(entries.id()), pairs(entries));
        }
        List<Drawing> drawings = new ArrayList<>();
        StreamNode node = log.nodes().floor(first);
        if (node != null) {
            drawings.add(Drawings.radixTree(log.nodes(), node));
            drawings.add(Drawings.bytes(
                    "Node " + node.key(),
                    "A listpack. Entries give their IDs as distances from the node's, and share the names of the"
                            + " first entry where they can.",
                    node.bytes(),
                    node.describe(DRAWN_ELEMENTS)));
        }
        if (withGroups && !log.groups().isEmpty()) {
            drawings.add(groups(log));
        }
        String size = log.length() == 1 ? "1 entry" : Drawings.number(log.length()) + " entries";
        String next = more ? entries.id().toString() : null;
        return new Layout(window.walked(size, "ID", first.toString(), next, "ID", "Fields"), drawings);
    }

    private static StreamId parse(String position) {
        String[] numbers = (position.isEmpty() ? "0" : position).split("-", 2);
        try {
            return new StreamId(
                    Long.parseUnsignedLong(numbers[0]), numbers.length == 1 ? 0 : Long.parseUnsignedLong(numbers[1]));
        } catch (NumberFormatException e) {
            throw Refusal.malformed("A position in a stream is an ID, such as 1700000000000-0.");
        }
    }

    private static Text pairs(StreamCursor entry) {
        StringJoiner text = new StringJoiner(",  ");
        for (int i = 0; i < Math.min(entry.pairCount(), MAX_PAIRS); i++) {
            text.add(word(entry.nextName()) + ": " + word(entry.nextValue()));
        }
        if (entry.pairCount() > MAX_PAIRS) {
            text.add("and " + (entry.pairCount() - MAX_PAIRS) + " more");
        }
        return Text.of(text);
    }

    private static String word(Slice bytes) {
        Text word = Text.of(bytes, MAX_WORD_BYTES);
        return word.cut() ? word.text() + "…" : word.text();
    }

    private static Drawing groups(StreamLog log) {
        List<List<Text>> rows = new ArrayList<>();
        for (Iterator<ConsumerGroup> all = log.groups().iterator(); all.hasNext() && rows.size() < MAX_GROUPS; ) {
            ConsumerGroup group = all.next();
            rows.add(List.of(
                    Text.of(group.name(), MAX_WORD_BYTES),
                    Text.of(group.lastDelivered()),
                    Text.of(group.consumers().size()),
                    Text.of(group.pending().size())));
        }
        return new Drawing(
                Drawings.count(log.groups().size(), "consumer group"),
                "Each keeps radix trees of its own, for its consumers and its pending entries.",
                new Drawing.Grid(List.of("Group", "Last delivered", "Consumers", "Pending"), rows));
    }
}

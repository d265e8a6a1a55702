package dev.tazza.console.keys;

import dev.tazza.bytes.Slice;
import dev.tazza.console.access.Refusal;
import dev.tazza.encoding.End;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.Region;
import dev.tazza.encoding.array.SparseArray;
import dev.tazza.encoding.dict.Dict;
import dev.tazza.encoding.hash.Field;
import dev.tazza.encoding.hash.FieldTable;
import dev.tazza.encoding.list.NodeSketch;
import dev.tazza.encoding.list.Quicklist;
import dev.tazza.encoding.set.MemberTable;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.encoding.zset.SkipList;
import dev.tazza.value.ArrayValue;
import dev.tazza.value.BloomValue;
import dev.tazza.value.HashValue;
import dev.tazza.value.JsonValue;
import dev.tazza.value.ListValue;
import dev.tazza.value.SetValue;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.StreamValue;
import dev.tazza.value.StringValue;
import dev.tazza.value.Value;
import dev.tazza.value.ValueVisitor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;

/** Lays out a value of any type from a position on. The work is bounded by the window, however large the value is. */
final class Layouts implements ValueVisitor<Layout> {
    /** Of a walk through a table, which deletions may have left nearly empty. */
    private static final int MAX_SCAN_STEPS = 1000;

    /** Entries in a drawing of bytes. */
    private static final int DRAWN = 24;

    private static final int SLICES = 12;

    /** Smaller scores lie in the far corner of Antarctica, and are more likely to be times or counts. */
    private static final double MIN_GEO_SCORE = 0x1p42;

    private static final double MAX_GEO_SCORE = 0x1p52;

    private final String position;
    private final long nowMillis;
    private final int spareBytes;
    private final boolean withGroups;
    private final Window window = new Window();
    private final List<Drawing> drawings = new ArrayList<>();

    Layouts(String position, long nowMillis, int spareBytes, boolean withGroups) {
        this.position = position;
        this.nowMillis = nowMillis;
        this.spareBytes = spareBytes;
        this.withGroups = withGroups;
    }

    @Override
    public Layout string(StringValue string) {
        return StringLayout.of(string, spareBytes, (int) index(string.length()));
    }

    @Override
    public Layout list(ListValue list) {
        long first = index(list.size());
        list.walk(
                first,
                Math.min(Window.MAX_ROWS, list.size() - first),
                End.TAIL,
                element -> window.add(Text.of(first + window.size()), window.cell(element)));
        Quicklist nodes = list.quicklist();
        if (nodes == null) {
            drawListpack("Listpack", list.slot(), first);
        } else {
            drawings.add(Drawings.quicklist(nodes, first));
            NodeSketch node = nodes.sketch(first, 1).get(0);
            if (!node.plain()) {
                String form = node.form() == NodeSketch.Form.OPEN ? "" : ", as it is when opened";
                drawListpack(
                        "Listpack of the node from #" + node.index() + form,
                        nodes.nodeAt(first).forReading(),
                        first - node.index());
            }
        }
        return layout(window.numbered(list.size(), "element", first, window.size(), "Index", "Element"));
    }

    @Override
    public Layout set(SetValue set) {
        Consumer<Slice> row = member -> window.add(window.cell(member));
        if (set.slot().structure() instanceof MemberTable table) {
            return scanned(table.index(), cursor -> set.scan(cursor, row), "member", "Member");
        }
        int first = (int) index(set.size());
        set.forEach(within(first, row));
        List<Part> parts = set.describe(first, DRAWN);
        if (set.isIntSet()) {
            String note = "Sorted integers, all as wide as the widest needs: 2, 4 or 8 bytes.";
            drawings.add(Drawings.bytes("Intset", note, bytes(set), parts));
        } else {
            drawCompact(set, set.isPacked(), parts);
        }
        return layout(window.numbered(set.size(), "member", first, Window.MAX_ROWS, "Member"));
    }

    @Override
    public Layout hash(HashValue hash) {
        boolean timed = hash.isTimed();
        Consumer<Field> row = field -> addField(field, timed);
        String[] columns = timed ? new String[] {"Field", "Value", "TTL, ms"} : new String[] {"Field", "Value"};
        if (hash.slot().structure() instanceof FieldTable table) {
            return scanned(table.index(), cursor -> hash.scan(cursor, row), "field", columns);
        }
        int first = (int) index(hash.size());
        hash.forEach(within(first, row));
        drawCompact(hash, hash.isPacked(), hash.describe(first, DRAWN / 2));
        return layout(window.numbered(hash.size(), "field", first, Window.MAX_ROWS, columns));
    }

    @Override
    public Layout sortedSet(SortedSetValue set) {
        int first = (int) index(set.size());
        List<Drawing.Place> places = new ArrayList<>();
        ScoredMembers.Cursor members = set.range(first, Math.min(set.size(), first + Window.MAX_ROWS), false);
        while (members.next()) {
            double score = members.score();
            window.add(Text.of(first + window.size()), window.cell(members.member()), Text.of(Drawings.score(score)));
            if (score >= MIN_GEO_SCORE && score < MAX_GEO_SCORE && score == Math.rint(score)) {
                places.add(new Drawing.Place(Text.of(members.member(), Drawings.LABEL_BYTES), (long) score));
            }
        }
        if (set.slot().structure() instanceof SkipList list) {
            drawings.add(Drawings.skipList(list, first));
            drawings.add(Drawings.dict(list.index(), 0));
        } else {
            drawCompact(set, set.isPacked(), set.describe(first, DRAWN / 2));
        }
        if (places.size() == window.size()) {
            drawings.add(new Drawing(
                    "As positions",
                    "These scores could have come from GEOADD, which interleaves 26 bits of longitude with 26 of"
                            + " latitude. The members of one cell are one range of scores, in the order of the line.",
                    new Drawing.Geo(places)));
        }
        return layout(window.numbered(set.size(), "member", first, window.size(), "Rank", "Member", "Score"));
    }

    @Override
    public Layout stream(StreamValue stream) {
        return StreamLayout.of(stream.log(), position, withGroups);
    }

    @Override
    public Layout array(ArrayValue value) {
        SparseArray array = value.array();
        long first = Long.compareUnsigned(number(), array.length()) < 0 ? number() : array.length() - 1;
        long next = value.scan(
                first, (index, element) -> window.add(Text.of(Long.toUnsignedString(index)), window.cell(element)));
        List<SparseArray.SliceSketch> slices = array.sketch(first, SLICES + 1);
        drawings.add(new Drawing(
                "Array in " + Drawings.count(array.sliceCount(), "slice"),
                "Only slices that hold an element exist. A sparse one lists its offsets, and a dense one marks them in"
                        + " a bitmap. A bar shows how many of a slice's indexes are in use.",
                new Drawing.Chain(
                        false,
                        array.sketch(0, 1).get(0).base() != slices.get(0).base(),
                        slices.size() > SLICES,
                        slices.stream()
                                .limit(SLICES)
                                .map(slice -> link(slice, array.sliceSize()))
                                .toList())));
        boolean more = next != 0 && Long.compareUnsigned(next, array.length()) < 0;
        return layout(window.walked(
                Drawings.count(array.count(), "element"),
                "index",
                Long.toUnsignedString(first),
                more ? Long.toUnsignedString(next) : null,
                "Index",
                "Element"));
    }

    @Override
    public Layout bloom(BloomValue bloom) {
        return BloomLayout.of(
                bloom.filter(), (int) index(bloom.filter().layers().size()));
    }

    @Override
    public Layout json(JsonValue json) {
        return JsonLayout.of(json.root(), (int) index(json.root().size()));
    }

    private static Drawing.Link link(SparseArray.SliceSketch slice, int sliceSize) {
        String base = Long.toUnsignedString(slice.base());
        return new Drawing.Link(
                slice.dense() ? "dense" : "sparse",
                "from #" + base,
                List.of(Drawings.count(slice.size(), "element"), Drawings.count(slice.memoryBytes(), "byte")),
                (double) slice.size() / sliceSize,
                base);
    }

    private void addField(Field field, boolean timed) {
        if (!timed) {
            window.add(window.cell(field.name()), window.cell(field.value()));
        } else if (field.expiresAtMillis() >= nowMillis) {
            Text ttl = Text.of(field.expires() ? field.expiresAtMillis() - nowMillis : "");
            window.add(window.cell(field.name()), window.cell(field.value()), ttl);
        }
    }

    private Layout scanned(Dict dict, LongUnaryOperator scan, String noun, String... columns) {
        long cursor = number();
        drawings.add(Drawings.dict(dict, cursor));
        int steps = 0;
        do {
            cursor = scan.applyAsLong(cursor);
        } while (cursor != 0 && window.hasRoom() && ++steps < MAX_SCAN_STEPS);
        String next = cursor == 0 ? null : Long.toString(cursor);
        return layout(window.walked(Drawings.count(dict.size(), noun), "", position, next, columns));
    }

    /** Passes on only a window's worth of what it is given, from the {@code first}. */
    private static <T> Consumer<T> within(int first, Consumer<T> row) {
        int[] seen = {0};
        return item -> {
            int index = seen[0]++;
            if (index >= first && index - first < Window.MAX_ROWS) {
                row.accept(item);
            }
        };
    }

    private void drawListpack(String title, Region region, long first) {
        drawings.add(Drawings.listpack(title, region.view(new Slice()), new Listpack(region).describe(first, DRAWN)));
    }

    private void drawCompact(Value value, boolean packed, List<Part> parts) {
        drawings.add(packed ? Drawings.listpack("Listpack", bytes(value), parts) : Drawings.block(bytes(value), parts));
    }

    private static Slice bytes(Value value) {
        return value.slot().view(new Slice());
    }

    private Layout layout(Window.Contents contents) {
        return new Layout(contents, drawings);
    }

    /** The position as an index. One past the end, as when the value has shrunk meanwhile, gives the last. */
    private long index(long size) {
        return Long.compareUnsigned(number(), size) < 0 ? number() : Math.max(0, size - 1);
    }

    private long number() {
        try {
            return position.isEmpty() ? 0 : Long.parseUnsignedLong(position);
        } catch (NumberFormatException e) {
            throw Refusal.malformed("A position is a whole number, from 0 up.");
        }
    }
}

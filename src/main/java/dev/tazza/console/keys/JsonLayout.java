package dev.tazza.console.keys;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.json.CanonicalText;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonType;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.encoding.json.TextCursor;
import java.util.ArrayList;
import java.util.List;

/** A JSON document: a row for each member or element of its root, or one for a root that is a scalar. */
final class JsonLayout {
    /** More than a cell shows, so that it marks a value as cut. */
    private static final int PREVIEW_BYTES = 512;

    /** How many children are drawn at each level. */
    private static final List<Integer> DRAWN = List.of(8, 3);

    private static final int NAME_BYTES = 10;

    private JsonLayout() {}

    static Layout of(JsonNode root, int first) {
        Window window = new Window();
        if (!root.type().isContainer()) {
            addRow(window, Text.of("$"), root);
            return new Layout(
                    window.numbered(1, "value", 0, 1, "Path", "Type", "Bytes", "Value"), List.of(draw(root, 0)));
        }
        boolean isObject = root.type() == JsonType.OBJECT;
        for (JsonNode.Children children = root.childrenFrom(first); window.hasRoom() && children.next(); ) {
            Text label = isObject ? window.cell(children.name()) : Text.of(first + window.size());
            addRow(window, label, children.value());
        }
        String[] columns = {isObject ? "Member" : "Index", "Type", "Bytes", "Value"};
        return new Layout(
                window.numbered(root.size(), isObject ? "member" : "element", first, window.size(), columns),
                List.of(draw(root, first)));
    }

    private static Drawing draw(JsonNode root, int first) {
        if (root instanceof Leaf leaf) {
            Slice text = leaf.text();
            return Drawings.bytes(
                    "JSON leaf",
                    "A small document is nothing but its text, without spaces.",
                    text,
                    List.of(new Part(Part.Role.TEXT, "text", 0, text.length(), 0, 0, text)));
        }
        return new Drawing(
                "JSON branches",
                "A large object is a branch with an index of its names, and a large array one with pages of elements."
                        + " Anything smaller stays text.",
                new Drawing.Tree(branch("$", root, first, first, 0)));
    }

    /** {@code row} is the member or element of the root that the node lies in. */
    private static Drawing.Branch branch(String name, JsonNode node, int first, int row, int depth) {
        if (node instanceof Leaf) {
            String detail = "text, " + Drawings.count(node.textLength(), "byte");
            return new Drawing.Branch("", name, detail, Integer.toString(row), false, 0, List.of());
        }
        boolean isObject = node.type() == JsonType.OBJECT;
        List<Drawing.Branch> drawn = new ArrayList<>();
        JsonNode.Children children = node.childrenFrom(first);
        while (depth < DRAWN.size() && drawn.size() < DRAWN.get(depth) && children.next()) {
            int index = first + drawn.size();
            Text label = isObject ? Text.of(children.name(), NAME_BYTES) : Text.of("[" + index + "]");
            String title = label.cut() ? label.text() + "…" : label.text();
            drawn.add(branch(title, children.value(), 0, depth == 0 ? index : row, depth + 1));
        }
        String size = Drawings.number(node.size());
        return new Drawing.Branch(
                "",
                name,
                isObject ? "{" + size + "}" : "[" + size + "]",
                null,
                false,
                node.size() - drawn.size(),
                drawn);
    }

    private static void addRow(Window window, Text label, JsonNode value) {
        CanonicalText preview = new CanonicalText(PREVIEW_BYTES);
        TextCursor cursor = new TextCursor(value);
        for (Slice piece = cursor.next(); piece != null && preview.length() < PREVIEW_BYTES; piece = cursor.next()) {
            preview.raw(piece.sub(0, Math.min(piece.length(), PREVIEW_BYTES - preview.length())));
        }
        Text start = window.cell(preview.view());
        int length = (int) value.textLength();
        window.add(label, Text.of(value.type().word()), Text.of(length), new Text(start.text(), length, start.cut()));
    }
}

package dev.tazza.console.keys;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.json.CanonicalText;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonType;
import dev.tazza.encoding.json.TextCursor;
import java.util.List;

/** A JSON document: a row for each member or element of its root, or one for a root that is a scalar. */
final class JsonLayout {
    /** More than a cell shows, so that it marks a value as cut. */
    private static final int PREVIEW_BYTES = 512;

    private JsonLayout() {}

    static Layout of(JsonNode root, int first) {
        Window window = new Window();
        if (!root.type().isContainer()) {
            addRow(window, Text.of("$"), root);
            return new Layout(window.numbered(1, "value", 0, 1, "Path", "Type", "Bytes", "Value"), List.of());
        }
        boolean isObject = root.type() == JsonType.OBJECT;
        for (JsonNode.Children children = root.childrenFrom(first); window.hasRoom() && children.next(); ) {
            Text label = isObject ? window.cell(children.name()) : Text.of(first + window.size());
            addRow(window, label, children.value());
        }
        String[] columns = {isObject ? "Member" : "Index", "Type", "Bytes", "Value"};
        return new Layout(
                window.numbered(root.size(), isObject ? "member" : "element", first, window.size(), columns),
                List.of());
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

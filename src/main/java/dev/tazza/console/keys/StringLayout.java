package dev.tazza.console.keys;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.ChunkedBytes;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.hll.HyperLogLog;
import dev.tazza.value.StringValue;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;

/** A string, which may also be a bitmap or a HyperLogLog. */
final class StringLayout {
    static final int TEXT_WINDOW_BYTES = 4096;
    static final int BINARY_WINDOW_BYTES = 512;

    /** No HyperLogLog is longer: a sparse one has at most two bytes for each register. */
    private static final int MAX_HYPERLOGLOG_BYTES = 3 * HyperLogLog.REGISTERS;

    private static final int MAX_CHARACTER_BYTES = 4;
    private static final int CHUNKS = 12;

    private StringLayout() {}

    static Layout of(StringValue string, int spareBytes, int from) {
        Window.Contents contents = contents(string, from);
        List<Drawing> drawings = new ArrayList<>();
        if (isHyperLogLog(string)) {
            HyperLogLog log = new HyperLogLog(string.slot());
            byte[] ranks = log.ranks();
            drawings.add(
                    Drawings.bytes("HyperLogLog", "A string in the format of Redis.", string.bytes(), log.describe()));
            drawings.add(new Drawing(
                    "Registers",
                    "An element's hash chooses one of 16,384 registers, which keeps the longest run of zeros that it"
                            + " has seen in the rest of a hash.",
                    new Drawing.Registers(HyperLogLog.estimate(ranks), base64(ranks))));
            return new Layout(contents, drawings);
        }
        drawings.add(storage(string, spareBytes, from));
        if (contents.form().equals("hex")) {
            byte[] bytes = string.copyRange(from, end(string, from, BINARY_WINDOW_BYTES))
                    .toBytes();
            drawings.add(new Drawing(
                    "As a bitmap",
                    "Bits count from the highest of the first byte, as SETBIT has them.",
                    new Drawing.Bitmap((long) from * Byte.SIZE, base64(bytes))));
        }
        return new Layout(contents, drawings);
    }

    static boolean isHyperLogLog(StringValue string) {
        return string.slot().structure() == null
                && string.length() <= MAX_HYPERLOGLOG_BYTES
                && HyperLogLog.hasValidHeader(string.bytes())
                && new HyperLogLog(string.slot()).isIntact();
    }

    private static Window.Contents contents(StringValue string, int from) {
        // A margin on each side lets the window begin and end on whole characters.
        int margin = Math.min(from, MAX_CHARACTER_BYTES);
        Slice around = string.copyRange(from - margin, end(string, from, TEXT_WINDOW_BYTES + MAX_CHARACTER_BYTES));
        int start = Text.characterStart(around, margin);
        int end = Text.characterStart(around, Math.min(around.length(), margin + TEXT_WINDOW_BYTES));
        boolean text = Text.isText(around.sub(start, end));
        if (!text) {
            start = margin;
            end = Math.min(around.length(), margin + BINARY_WINDOW_BYTES);
        }
        Slice shown = around.sub(start, end);
        int first = from - margin + start;
        int next = first + shown.length();
        String cell = text ? Text.escape(shown) : HexFormat.of().formatHex(shown.toBytes());
        return new Window.Contents(
                Drawings.count(string.length(), "byte"),
                text ? "text" : "hex",
                List.of(),
                List.of(List.of(new Text(cell, shown.length(), false))),
                "byte",
                Integer.toString(first),
                first == 0 ? null : "" + Math.max(0, first - (text ? TEXT_WINDOW_BYTES : BINARY_WINDOW_BYTES)),
                next < string.length() ? Integer.toString(next) : null);
    }

    private static Drawing storage(StringValue string, int spareBytes, int from) {
        if (string.slot().structure() instanceof ChunkedBytes chunked) {
            return chunks(chunked, from);
        }
        Slice bytes = string.slot().view(new Slice());
        if (string.isInteger()) {
            Part number = Part.of(Part.Role.NUMBER, "number", 0, Long.BYTES, string.integer());
            return Drawings.bytes("Integer", "Eight bytes, the lowest first.", bytes, List.of(number));
        }
        List<Part> parts = new ArrayList<>(List.of(new Part(Part.Role.TEXT, "text", 0, bytes.length(), 0, 0, bytes)));
        if (spareBytes > 0) {
            parts.add(Part.unused("spare", bytes.length(), spareBytes));
        }
        String note = Drawings.count(bytes.length(), "byte")
                + (spareBytes > 0
                        ? " in use, and " + Drawings.count(spareBytes, "spare byte") + " that it can grow into."
                        : ", with no spare room beyond the record's slack.");
        return Drawings.bytes("String", note, bytes, parts);
    }

    private static Drawing chunks(ChunkedBytes chunked, int from) {
        byte[][] chunks = chunked.chunks();
        int full = chunks[0].length;
        int first = from / full;
        List<Drawing.Link> links = new ArrayList<>();
        for (int i = first; i < Math.min(chunks.length, first + CHUNKS); i++) {
            links.add(new Drawing.Link(
                    "chunk",
                    "from byte " + i * full,
                    List.of(Drawings.count(chunks[i].length, "byte")),
                    (double) chunks[i].length / full,
                    Integer.toString(i * full)));
        }
        return new Drawing(
                "String in " + Drawings.count(chunks.length, "chunk"),
                "A long string is cut into arrays that pack well in the heap, until a command looks inside it.",
                new Drawing.Chain(false, first > 0, first + CHUNKS < chunks.length, links));
    }

    private static int end(StringValue string, int from, int bytes) {
        return (int) Math.min(string.length(), (long) from + bytes);
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }
}

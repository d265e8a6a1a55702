package dev.tazza.persistence.aof;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.persistence.LoadException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of an AOF, one to a line. The dataset is the base and then each incr file in order; history awaits deletion.
 *
 * <pre>
 * file appendonly.aof.2.base.rdb seq 2 type b
 * file appendonly.aof.1.base.rdb seq 1 type h
 * file appendonly.aof.5.incr.aof seq 5 type i startoffset 1200
 * </pre>
 *
 * @param span that of the last incr file; no other file's is of use
 */
record Manifest(@Nullable Part base, List<Part> history, List<Part> incrs, OffsetSpan span) {
    static final Manifest EMPTY = new Manifest(null, List.of(), List.of(), OffsetSpan.UNKNOWN);

    private static final int MAX_LINE_BYTES = 1024;
    private static final String BYTE_ORDER_MARK = Slice.ofUtf8("\uFEFF").toString();

    /** One file. */
    record Part(String name, long sequence) {}

    /** Throws {@link LoadException} with the cause and the line, for the caller to add the file. */
    static Manifest parse(Slice content) {
        String text = content.toString();
        List<String> lines = text.substring(text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length() : 0)
                .lines()
                .toList();
        Map<String, List<Part>> byType = Map.of("b", new ArrayList<>(), "h", new ArrayList<>(), "i", new ArrayList<>());
        Set<String> names = new HashSet<>();
        OffsetSpan span = OffsetSpan.UNKNOWN;
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i).startsWith("#")) {
                continue;
            }
            try {
                Map<String, Slice> fields = fields(lines.get(i));
                if (!names.add(addPart(fields, byType).name)) {
                    throw malformed("the file is listed twice");
                }
                span = field(fields, "type").is("i") ? OffsetSpan.parse(fields) : span;
            } catch (LoadException e) {
                throw new LoadException("line " + (i + 1) + ": " + e.getMessage());
            }
        }
        if (names.isEmpty()) {
            throw new LoadException("Found an empty AOF manifest");
        }
        List<Part> bases = requireNonNull(byType.get("b"));
        return new Manifest(
                bases.isEmpty() ? null : bases.get(0),
                requireNonNull(byType.get("h")),
                requireNonNull(byType.get("i")),
                span);
    }

    /** The files to load, in order. */
    List<Part> parts() {
        return Stream.concat(Stream.ofNullable(base), incrs.stream()).toList();
    }

    @Nullable
    Part lastIncr() {
        return incrs.isEmpty() ? null : incrs.get(incrs.size() - 1);
    }

    Manifest withIncr(Part incr) {
        return new Manifest(
                base, history, Stream.concat(incrs.stream(), Stream.of(incr)).toList(), OffsetSpan.UNKNOWN);
    }

    Manifest withSpan(OffsetSpan changed) {
        return new Manifest(base, history, incrs, changed);
    }

    /** After a rewrite. Everything but {@code incr}, which holds what came after the new base, is history. */
    Manifest rebased(Part newBase, @Nullable Part incr) {
        Deque<Part> replaced = new ArrayDeque<>(history);
        parts().stream().filter(part -> !part.equals(incr)).forEach(replaced::addFirst);
        return new Manifest(
                newBase,
                List.copyOf(replaced),
                Stream.ofNullable(incr).toList(),
                incr == null ? OffsetSpan.UNKNOWN : span);
    }

    Manifest withoutHistory() {
        return new Manifest(base, List.of(), incrs, span);
    }

    Slice format() {
        StringBuilder text = new StringBuilder();
        Stream.ofNullable(base).forEach(part -> text.append(line(part, "b")));
        history.forEach(part -> text.append(line(part, "h")));
        incrs.forEach(part -> text.append(line(part, part.equals(lastIncr()) ? "i" + span.format() : "i")));
        return Slice.of(text.toString());
    }

    private static String line(Part part, String fromType) {
        boolean plain = part.name.chars().allMatch(c -> c > ' ' && c <= '~' && "\"'\\".indexOf(c) < 0);
        return "file " + (plain ? part.name : Words.quote(Slice.ofUtf8(part.name))) + " seq " + part.sequence + " type "
                + fromType + "\n";
    }

    private static Map<String, Slice> fields(String line) {
        if (line.length() > MAX_LINE_BYTES) {
            throw new LoadException("The AOF manifest file contains too long line");
        }
        List<Slice> words = Words.split(Slice.of(line));
        if (words == null || words.isEmpty() || words.size() % 2 != 0) {
            throw malformed(line.isBlank() ? "the line is blank" : "the line is not pairs of names and values");
        }
        Map<String, Slice> fields = new HashMap<>();
        for (int i = 0; i < words.size(); i += 2) {
            fields.put(words.get(i).toString().toLowerCase(Locale.ROOT), words.get(i + 1));
        }
        return fields;
    }

    private static Part addPart(Map<String, Slice> fields, Map<String, List<Part>> byType) {
        Part part = new Part(field(fields, "file").toUtf8(), Longs.parse(field(fields, "seq")));
        String type = field(fields, "type").toString().toLowerCase(Locale.ROOT);
        List<Part> ofType = byType.get(type);
        if (part.name.matches("(?s)\\.{0,2}|.*[/\\\\\0].*")) {
            throw malformed("'file' must be a name and not a path");
        }
        // Written out again, such a name would be that of another file, or make a line that does not load.
        if (!Slice.ofUtf8(part.name).equals(field(fields, "file"))
                || line(part, "i").length() + OffsetSpan.MAX_TEXT_BYTES > MAX_LINE_BYTES) {
            throw malformed("'file' is not UTF-8, or is too long");
        }
        if (part.sequence < 1 || part.sequence > Long.MAX_VALUE / 2) {
            throw malformed("'seq' must be a positive number");
        }
        if (ofType == null) {
            throw new LoadException("Unknown AOF file type");
        }
        if (type.equals("b") && !ofType.isEmpty()) {
            throw new LoadException("Found duplicate base file information");
        }
        if (type.equals("i") && !ofType.isEmpty() && ofType.get(ofType.size() - 1).sequence >= part.sequence) {
            throw new LoadException("Found a non-monotonic sequence number");
        }
        ofType.add(part);
        return part;
    }

    private static Slice field(Map<String, Slice> fields, String name) {
        Slice value = fields.get(name);
        if (value == null) {
            throw malformed("'" + name + "' is missing");
        }
        return value;
    }

    private static LoadException malformed(String cause) {
        return new LoadException("Invalid AOF manifest file format: " + cause);
    }
}

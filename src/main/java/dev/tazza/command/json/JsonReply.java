package dev.tazza.command.json;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.json.CanonicalText;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonType;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.encoding.json.Place;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.List;
import java.util.function.Consumer;

/** Writes JSON values into one reply, as text or as the types of RESP. */
final class JsonReply {
    /** The argument of the FORMAT option. The last two are for RESP3. */
    enum Format {
        STRING,
        STRINGS,
        /** Null, booleans and numbers as their RESP types, and the rest as text. */
        EXPAND1,
        EXPAND;

        static Format named(Slice word, Format notAllowed) {
            for (Format format : values()) {
                if (format != notAllowed && format.name().equals(word.toString())) {
                    return format;
                }
            }
            throw CommandError.of("wrong reply format");
        }
    }

    static final String FORMAT_NEEDS_RESP3 = "FORMAT argument is not supported on RESP2";

    /** Room for the largest document with white space. Matches may overlap, so a reply can be far larger than that. */
    private static final long MAX_BYTES = 2L * JsonNode.MAX_TEXT_BYTES;

    private static final Slice OPEN = Slice.of("[");
    private static final Slice COMMA = Slice.of(",");
    private static final Slice CLOSE = Slice.of("]");

    private final JsonCall json;
    private final ReplyWriter reply;
    private final Layout layout;

    JsonReply(JsonCall json, Layout layout) {
        this.json = json;
        this.layout = layout;
        reply = json.reply();
    }

    /** Prints matches as a JSON array. */
    static void printList(List<Place> places, Consumer<Slice> out) {
        out.accept(OPEN);
        for (int i = 0; i < places.size(); i++) {
            if (i > 0) {
                out.accept(COMMA);
            }
            places.get(i).node().print(out);
        }
        out.accept(CLOSE);
    }

    /** Pays for values that are about to be written, so that too much is refused before any of it is. */
    List<Place> paidFor(List<Place> places) {
        long bytes = 0;
        for (Place place : places) {
            bytes += place.node().textLength();
        }
        requireShort(bytes);
        json.budget.spend(bytes);
        return places;
    }

    void text(JsonNode node) {
        if (node instanceof Leaf leaf && layout.isCompact()) {
            reply.bulk(leaf.text());
        } else {
            text(node::print);
        }
    }

    void textOfList(List<Place> places) {
        text(out -> printList(paidFor(places), out));
    }

    /** One string, of all that {@code printer} gives its argument. */
    void text(Consumer<Consumer<Slice>> printer) {
        long mark = reply.begin();
        printer.accept(layout.formatting(piece -> {
            if (!layout.isCompact()) {
                json.budget.spend(piece.length());
                requireShort(reply.length() - mark + piece.length());
            }
            reply.raw(piece);
        }));
        reply.endBulk(mark);
    }

    void expanded(JsonNode node, Format format) {
        JsonType type = node.type();
        if (format != Format.EXPAND && (type.isContainer() || type == JsonType.STRING)) {
            text(node);
        } else if (type == JsonType.BOOLEAN) {
            reply.bool(((Leaf) node).isTrue());
        } else if (!type.isContainer()) {
            scalar((Leaf) node, reply);
        } else {
            if (type == JsonType.OBJECT) {
                reply.map(node.size());
            } else {
                reply.array(node.size());
            }
            children(node, child -> expanded(child, format));
        }
    }

    /** As JSON.RESP has it: a container is an array that begins with its bracket. */
    void tagged(JsonNode node) {
        JsonType type = node.type();
        if (type == JsonType.BOOLEAN) {
            reply.simple(((Leaf) node).text().toString());
        } else if (!type.isContainer()) {
            scalar((Leaf) node, reply);
        } else {
            reply.array(1 + (type == JsonType.OBJECT ? 2L : 1L) * node.size());
            reply.simple(type == JsonType.OBJECT ? "{" : "[");
            children(node, this::tagged);
        }
    }

    /** Null, a number or a string. RESP's integers are signed, so a larger one is given as a double. */
    static void scalar(Leaf leaf, ReplyWriter reply) {
        if (leaf.type() == JsonType.NULL) {
            reply.nil();
        } else if (leaf.type() == JsonType.STRING) {
            reply.bulk(leaf.stringValue());
        } else if (leaf.isLong()) {
            reply.integer(leaf.longValue());
        } else {
            reply.real(leaf.doubleValue());
        }
    }

    private void children(JsonNode container, Consumer<JsonNode> writer) {
        json.budget.visit(container);
        for (JsonNode.Children children = container.children(); children.next(); ) {
            if (container.type() == JsonType.OBJECT) {
                reply.bulk(CanonicalText.unescape(children.name()));
            }
            json.budget.visit(children.value());
            writer.accept(children.value());
        }
    }

    private static void requireShort(long bytes) {
        CommandError.refuseIf(bytes > MAX_BYTES, "JSON reply exceeds the maximum size of 1 GB");
    }
}

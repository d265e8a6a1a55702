package dev.tazza.command.json;

import static dev.tazza.value.ValueType.JSON;

import dev.tazza.bytes.Longs;
import dev.tazza.command.json.JsonReply.Format;
import dev.tazza.command.json.path.JsonPath;
import dev.tazza.command.support.Headroom;
import dev.tazza.encoding.json.ArrayBranch;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonReader.Parsed;
import dev.tazza.encoding.json.JsonType;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.encoding.json.Place;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Adding to and taking from the arrays in JSON documents. */
public final class JsonArrayCommands implements CommandFamily {
    private static final Event APPENDED = new Event("json.arrappend", JSON);
    private static final Event INSERTED = new Event("json.arrinsert", JSON);
    private static final Event POPPED = new Event("json.arrpop", JSON);
    private static final Event TRIMMED = new Event("json.arrtrim", JSON);

    private final JsonCall.Declarations commands;

    public JsonArrayCommands(Headroom headroom) {
        commands = new JsonCall.Declarations(headroom);
    }

    @Override
    public Group group() {
        return Group.JSON;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(commands.adder("json.arrappend", JsonArrayCommands::append)
                .arity(-4)
                .syntax("key path value [value ...]")
                .summary("Appends values to the arrays at a path."));
        table.add(commands.adder("json.arrinsert", json -> insert(json, json.integer(3), 4, INSERTED))
                .arity(-5)
                .syntax("key path index:integer value [value ...]")
                .summary("Inserts values before an index in the arrays at a path."));
        table.add(commands.writer("json.arrpop", JsonArrayCommands::pop)
                .arity(-2)
                .syntax("key [FORMAT format] [path [index:integer]]")
                .summary("Removes and returns an element, by default the last, of the arrays at a path."));
        table.add(commands.writer("json.arrtrim", JsonArrayCommands::trim)
                .arity(5)
                .syntax("key path start:integer stop:integer")
                .summary("Keeps only a range of the arrays at a path."));
    }

    private static void append(JsonCall json) {
        insert(json, null, 3, APPENDED);
    }

    /** A null index is the end. */
    private static void insert(JsonCall json, @Nullable Long index, int firstValue, Event event) {
        List<Parsed> values = new ArrayList<>();
        for (int i = firstValue; i < json.call.count(); i++) {
            values.add(json.json(i));
        }
        Change change = json.changeExisting();
        ToLongFunction<Place> check = place -> {
            int size = index == null ? 0 : place.node().size();
            CommandError.refuseIf(index != null && (index < -size || index > size), "index out of bounds");
            json.budget.spend(values.size());
            int depth = place.depth() + 1;
            long growth = 0;
            for (Parsed value : values) {
                change.willAdd(value.node(), depth + value.depth());
                growth += value.node().textLength() + 1;
            }
            return growth;
        };
        JsonPath path = json.path(2);
        List<@Nullable JsonNode> sizes = edit(json, change, path, check, event, array -> {
            int at = (int) (index == null ? array.size() : index < 0 ? array.size() + index : index);
            array.splice(
                    at,
                    at,
                    values.stream().map(value -> value.node().duplicate()).toList());
            return Leaf.of(array.size());
        });
        answer(json, path, sizes, size -> JsonReply.scalar((Leaf) size, json.reply()));
    }

    private static void trim(JsonCall json) {
        long start = json.integer(3);
        long stop = json.integer(4);
        JsonPath path = json.path(2);
        List<@Nullable JsonNode> sizes = edit(json, json.changeExisting(), path, place -> 0, TRIMMED, array -> {
            int size = array.size();
            int to = Math.min(size, nearest(stop, size) + 1);
            int from = start >= size ? to : Math.min(to, nearest(start, size));
            return Leaf.of(
                    array.splice(to, size, List.of()).splice(0, from, List.of()).size());
        });
        answer(json, path, sizes, size -> JsonReply.scalar((Leaf) size, json.reply()));
    }

    private static void pop(JsonCall json) {
        Call call = json.call;
        boolean hasFormat = call.count() > 3 && call.arg(2).is("FORMAT");
        Format format = hasFormat ? Format.named(call.arg(3), Format.STRING) : Format.STRINGS;
        CommandError.refuseIf(hasFormat && !call.reply().isResp3(), JsonReply.FORMAT_NEEDS_RESP3);
        int pathAt = hasFormat ? 4 : 2;
        JsonPath path = json.path(pathAt);
        if (path.isLegacy() && format != Format.STRINGS) {
            throw new CommandError("Legacy paths are supported only with FORMAT STRINGS");
        }
        // RedisJSON takes an index that is no number for the last.
        long index = pathAt + 1 < call.count() && Longs.isLong(call.arg(pathAt + 1)) ? json.integer(pathAt + 1) : -1;
        Change change = json.changeExisting();
        List<@Nullable JsonNode> popped = edit(json, change, path, place -> 0, POPPED, array -> {
            if (array.size() == 0) {
                return null;
            }
            int at = nearest(index, array.size());
            JsonNode element = array.element(at);
            array.splice(at, at + 1, List.of());
            return element;
        });
        json.budget.lift();
        JsonReply reply = new JsonReply(json, Layout.COMPACT);
        answer(json, path, popped, format == Format.STRINGS ? reply::text : node -> reply.expanded(node, format));
    }

    /** The index of an element, counted from the end if negative, or else that of the nearest one. */
    private static int nearest(long index, int size) {
        return (int) Math.max(0, index < 0 ? size + index : Math.min(index, size - 1));
    }

    /**
     * Runs {@code operation} on each array at the path once all have passed {@code check}, which tells how much longer
     * the text of one gets. Returns a result for each match, which is null for one that is no array.
     */
    private static List<@Nullable JsonNode> edit(
            JsonCall json,
            Change change,
            JsonPath path,
            ToLongFunction<Place> check,
            Event event,
            Function<ArrayBranch, @Nullable JsonNode> operation) {
        List<@Nullable JsonNode> results = new ArrayList<>();
        boolean changes = false;
        for (Place place : change.select(path, node -> node.type() == JsonType.ARRAY, "not an array")) {
            int position = results.size();
            results.add(null);
            if (place.node().type() == JsonType.ARRAY) {
                json.budget.spend(stepsToEdit(place.node()));
                UnaryOperator<JsonNode> run = node -> {
                    ArrayBranch array = ArrayBranch.open(node);
                    results.set(position, operation.apply(array));
                    return array;
                };
                change.edit.at(place).change(run, check.applyAsLong(place));
                changes |= !event.equals(POPPED) || place.node().size() > 0;
            }
        }
        if (changes) {
            change.commit(event);
        }
        return results;
    }

    /** An edit writes a few pages, and renumbers the rest. */
    private static long stepsToEdit(JsonNode array) {
        return 8 * Math.min(JsonNode.MAX_LEAF_BYTES, array.textLength()) + array.textLength() / 256;
    }

    private static void answer(
            JsonCall json, JsonPath path, List<@Nullable JsonNode> results, Consumer<JsonNode> writer) {
        if (!path.isLegacy()) {
            json.reply().array(results.size());
        }
        for (JsonNode result : path.isLegacy() ? results.subList(results.size() - 1, results.size()) : results) {
            if (result == null) {
                json.reply().nil();
            } else {
                writer.accept(result);
            }
        }
    }
}

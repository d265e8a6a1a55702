package dev.tazza.command.json;

import static dev.tazza.value.ValueType.JSON;

import dev.tazza.bytes.Slice;
import dev.tazza.command.json.path.JsonPath;
import dev.tazza.command.support.Headroom;
import dev.tazza.encoding.json.Edit;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonType;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.encoding.json.Place;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Changing the numbers, strings and booleans in JSON documents. A legacy path answers for the last that it changed. */
public final class JsonScalarCommands implements CommandFamily {
    private static final Event APPENDED = new Event("json.strappend", JSON);
    private static final Event TOGGLED = new Event("json.toggle", JSON);

    private final JsonCall.Declarations commands;

    public JsonScalarCommands(Headroom headroom) {
        commands = new JsonCall.Declarations(headroom);
    }

    @Override
    public Group group() {
        return Group.JSON;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(arithmetic("json.numincrby", Arithmetic.ADD).summary("Adds to the numbers at a path."));
        table.add(arithmetic("json.nummultby", Arithmetic.MULTIPLY).summary("Multiplies the numbers at a path."));
        table.add(arithmetic("json.numpowby", Arithmetic.POWER).summary("Raises the numbers at a path to a power."));
        table.add(commands.adder("json.strappend", JsonScalarCommands::append)
                .arity(-3)
                .syntax("key [path] value")
                .summary("Appends a JSON string to the strings at a path."));
        table.add(commands.writer("json.toggle", JsonScalarCommands::toggle)
                .arity(3)
                .since("2.0.0")
                .syntax("key path")
                .summary("Negates the booleans at a path."));
    }

    private Declaration arithmetic(String name, Arithmetic operation) {
        Event event = new Event(name, JSON);
        return commands.writer(name, json -> calculate(json, operation, event))
                .arity(4)
                .syntax("key path value");
    }

    private static void calculate(JsonCall json, Arithmetic operation, Event event) {
        JsonPath path = json.path(2);
        Change change = json.changeExisting();
        ReplyWriter reply = json.reply();
        Predicate<JsonNode> isNumber = node -> node.type().isNumeric();
        List<Place> places =
                reply.isResp3() ? change.select(path) : change.select(path, isNumber, "does not contains a number");
        JsonNode operand = anySuits(places, isNumber) ? json.json(3).node() : Leaf.of(0);
        if (!isNumber.test(operand)) {
            throw new CommandError("bad input number");
        }
        List<Leaf> results = replace(change, places, isNumber, n -> operation.apply(n, (Leaf) operand), event);
        if (reply.isResp3()) {
            reply.array(results.size());
            results.forEach(result -> JsonReply.scalar(result, reply));
        } else if (path.isLegacy()) {
            reply.bulk(results.get(results.size() - 1).text());
        } else {
            List<Place> listed = results.stream().map(Place::root).toList();
            new JsonReply(json, Layout.COMPACT).text(out -> JsonReply.printList(listed, out));
        }
    }

    private static void append(JsonCall json) {
        boolean hasPath = json.call.count() > 3;
        JsonPath path = hasPath ? json.path(2) : JsonPath.legacyRoot();
        Change change = json.changeExisting();
        Predicate<JsonNode> isString = node -> node.type() == JsonType.STRING;
        List<Place> places = change.select(path, isString, "not a string");
        long strings = count(places, isString);
        JsonNode suffix = strings > 0 ? json.json(hasPath ? 3 : 2).node() : Leaf.ofString(Slice.of(""));
        if (!isString.test(suffix)) {
            throw JsonErrors.expected("string");
        }
        if (change.root().textLength() + strings * (suffix.textLength() - 2) > JsonNode.MAX_TEXT_BYTES) {
            throw JsonErrors.tooLarge();
        }
        UnaryOperator<Leaf> appending = string -> {
            json.budget.spend(string.textLength());
            change.willAdd(string, 0);
            change.willAdd(suffix, 0);
            return string.concat((Leaf) suffix);
        };
        List<Leaf> results = replace(change, places, isString, appending, APPENDED);
        answer(
                json,
                path,
                results,
                string -> json.reply().integer(string.stringValue().length()));
    }

    private static void toggle(JsonCall json) {
        JsonPath path = json.path(2);
        Change change = json.changeExisting();
        Predicate<JsonNode> isBoolean = node -> node.type() == JsonType.BOOLEAN;
        List<Place> places = change.select(path, isBoolean, "not a bool");
        List<Leaf> results =
                replace(change, places, isBoolean, flag -> flag.isTrue() ? Leaf.FALSE : Leaf.TRUE, TOGGLED);
        answer(json, path, results, flag -> {
            if (path.isLegacy()) {
                json.reply().bulk(flag.text());
            } else {
                json.reply().integer(flag.isTrue());
            }
        });
    }

    /** Returns the new value for each place, which is JSON's null for one that does not suit. */
    private static List<Leaf> replace(
            Change change, List<Place> places, Predicate<JsonNode> suits, UnaryOperator<Leaf> operation, Event event) {
        List<Leaf> results = new ArrayList<>(places.size());
        for (Place place : places) {
            Leaf result = Leaf.NULL;
            if (suits.test(place.node())) {
                Edit edit = change.edit.at(place);
                result = operation.apply(edit.planned(place));
                edit.replace(result);
            }
            results.add(result);
        }
        if (anySuits(places, suits)) {
            change.commit(event);
        }
        return results;
    }

    private static void answer(JsonCall json, JsonPath path, List<Leaf> results, Consumer<Leaf> writer) {
        if (path.isLegacy()) {
            writer.accept(results.get(results.size() - 1));
            return;
        }
        json.reply().array(results.size());
        for (Leaf result : results) {
            if (result.type() == JsonType.NULL) {
                json.reply().nil();
            } else {
                writer.accept(result);
            }
        }
    }

    private static boolean anySuits(List<Place> places, Predicate<JsonNode> suits) {
        return count(places, suits) > 0;
    }

    private static long count(List<Place> places, Predicate<JsonNode> suits) {
        long count = 0;
        for (Place place : places) {
            count += suits.test(place.node()) ? 1 : 0;
        }
        return count;
    }
}

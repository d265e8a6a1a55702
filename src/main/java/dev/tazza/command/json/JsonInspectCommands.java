package dev.tazza.command.json;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;

import dev.tazza.bytes.Slice;
import dev.tazza.command.json.path.Comparison;
import dev.tazza.command.json.path.JsonPath;
import dev.tazza.command.support.Headroom;
import dev.tazza.encoding.json.CanonicalText;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonType;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.encoding.json.Place;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Questions about the values in JSON documents. For a JSONPath each answers with a list, which has nil for a match of
 * the wrong type. What is nil and what is an error otherwise differs from command to command, as it does in RedisJSON.
 */
public final class JsonInspectCommands implements CommandFamily {
    private static final String KEY_AND_PATH = "key [path]";

    private final JsonCall.Declarations commands;

    public JsonInspectCommands(Headroom headroom) {
        commands = new JsonCall.Declarations(headroom);
    }

    @Override
    public Group group() {
        return Group.JSON;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(commands.reader("json.type", JsonInspectCommands::type)
                .arity(-2)
                .syntax(KEY_AND_PATH)
                .summary("Returns the types of the values at a path."));
        table.add(commands.reader("json.strlen", JsonInspectCommands::stringLength)
                .arity(-2)
                .syntax(KEY_AND_PATH)
                .summary("Returns the lengths in bytes of the strings at a path."));
        table.add(commands.reader("json.arrlen", JsonInspectCommands::arrayLength)
                .arity(-2)
                .syntax(KEY_AND_PATH)
                .summary("Returns the lengths of the arrays at a path."));
        table.add(commands.reader("json.arrindex", JsonInspectCommands::arrayIndex)
                .arity(-4)
                .syntax("key path value [start:integer [stop:integer]]")
                .summary("Returns where a value first occurs in the arrays at a path."));
        table.add(commands.reader("json.objlen", JsonInspectCommands::objectLength)
                .arity(-2)
                .syntax(KEY_AND_PATH)
                .summary("Returns how many members the objects at a path have."));
        table.add(commands.reader("json.objkeys", JsonInspectCommands::objectKeys)
                .arity(-2)
                .syntax(KEY_AND_PATH)
                .summary("Returns the names of the members of the objects at a path."));
        table.add(container("json.debug").since("1.0.0").summary("Looks inside JSON documents."));
        table.add(command("json.debug|memory", commands.handler(JsonInspectCommands::memory))
                .arity(-3)
                .flags(READ_ONLY)
                .key(2, RO, ACCESS)
                .since("1.0.0")
                .syntax(KEY_AND_PATH)
                .summary("Returns the bytes of memory that the values at a path take."));
    }

    private static void type(JsonCall json) {
        JsonPath path = json.path(2);
        JsonNode root = json.read();
        ReplyWriter reply = json.reply();
        if (reply.isResp3()) {
            reply.array(1);
        }
        if (root == null || (path.isLegacy() && !path.isWellFormed())) {
            reply.nil();
            return;
        }
        List<Place> places = json.select(path, root);
        if (!path.isLegacy()) {
            reply.array(places.size());
            places.forEach(place -> reply.bulk(place.node().type().word()));
        } else if (places.isEmpty()) {
            reply.nil();
        } else {
            reply.bulk(places.get(0).node().type().word());
        }
    }

    private static void stringLength(JsonCall json) {
        JsonPath path = json.path(2);
        JsonNode root = readOrAnswer(json, path, JsonErrors::noSuchKey);
        if (root != null) {
            answer(json, path, root, JsonType.STRING, () -> JsonErrors.expected("string"), string -> {
                json.budget.spend(string.textLength());
                json.reply().integer(((Leaf) string).stringValue().length());
            });
        }
    }

    private static void arrayLength(JsonCall json) {
        JsonPath path = json.path(2);
        JsonNode root = readOrAnswer(json, path, JsonErrors::noSuchKey);
        if (root != null) {
            Consumer<JsonNode> size = array -> json.reply().integer(array.size());
            answer(json, path, root, JsonType.ARRAY, () -> JsonErrors.noSuchPathOr("not an array"), size);
        }
    }

    private static void arrayIndex(JsonCall json) {
        int count = json.call.count();
        long start = count > 4 ? json.integer(4) : 0;
        long stop = count > 5 ? json.integer(5) : 0;
        if (count > 6) {
            throw json.wrongArity();
        }
        JsonNode wanted = json.json(3).node();
        JsonNode root = json.read();
        if (root == null) {
            throw JsonErrors.noSuchPath();
        }
        Consumer<JsonNode> search = array -> json.reply().integer(indexOf(json, array, wanted, start, stop));
        answer(json, json.path(2), root, JsonType.ARRAY, () -> JsonErrors.expected("array"), search);
    }

    /** A start beyond the end means the last element, and a stop of zero the end. */
    private static int indexOf(JsonCall json, JsonNode array, JsonNode wanted, long start, long stop) {
        int size = array.size();
        int from = (int) Math.max(0, start < 0 ? size + start : Math.min(start, size - 1));
        long to = stop <= 0 ? size + stop : stop;
        JsonNode.Children elements = array.childrenFrom(from);
        for (int index = from; index < to && elements.next(); index++) {
            boolean couldBe = elements.value().type() == wanted.type();
            json.budget.visit(elements.value());
            if (couldBe && Comparison.identical(elements.value(), wanted, json.budget)) {
                return index;
            }
        }
        return -1;
    }

    private static void objectLength(JsonCall json) {
        JsonPath path = json.path(2);
        JsonNode root = readOrAnswer(json, path, () -> JsonErrors.noSuchPathOr("not an object"));
        if (root != null && !answeredNoMatch(json, path, root)) {
            Consumer<JsonNode> size = object -> json.reply().integer(object.size());
            answer(json, path, root, JsonType.OBJECT, () -> JsonErrors.expected("object"), size);
        }
    }

    private static void objectKeys(JsonCall json) {
        JsonPath path = json.path(2);
        JsonNode root = readOrAnswer(json, path, JsonErrors::noSuchKey);
        if (root != null && !answeredNoMatch(json, path, root)) {
            answer(json, path, root, JsonType.OBJECT, () -> JsonErrors.noSuchPathOr("not an object"), object -> {
                json.reply().array(object.size());
                for (JsonNode.Children members = object.children(); members.next(); ) {
                    Slice name = members.name();
                    json.budget.visit(Leaf.NULL);
                    json.budget.spend(name.length());
                    json.reply().bulk(CanonicalText.unescape(name));
                }
            });
        }
    }

    private static void memory(JsonCall json) {
        JsonPath path = json.path(3);
        JsonNode root = json.read();
        if (path.isLegacy()) {
            json.reply().integer(root == null ? 0 : json.first(path, root).memoryBytes());
            return;
        }
        List<Place> places = root == null ? List.of() : json.select(path, root);
        json.reply().array(places.size());
        places.forEach(place -> json.reply().integer(place.node().memoryBytes()));
    }

    /** A missing key is nil for a legacy path, and an error for a JSONPath. */
    private static @Nullable JsonNode readOrAnswer(JsonCall json, JsonPath path, Supplier<CommandError> missing) {
        JsonNode root = json.read();
        if (root == null) {
            if (!path.isLegacy()) {
                throw missing.get();
            }
            json.reply().nil();
        }
        return root;
    }

    /** Answers nil for a legacy path that leads nowhere. */
    private static boolean answeredNoMatch(JsonCall json, JsonPath path, JsonNode root) {
        boolean noMatch = path.isLegacy()
                && (!path.isWellFormed() || json.select(path, root).isEmpty());
        if (noMatch) {
            json.reply().nil();
        }
        return noMatch;
    }

    private static void answer(
            JsonCall json,
            JsonPath path,
            JsonNode root,
            JsonType type,
            Supplier<CommandError> wrongType,
            Consumer<JsonNode> writer) {
        if (path.isLegacy()) {
            JsonNode node = json.first(path, root);
            if (node.type() != type) {
                throw wrongType.get();
            }
            writer.accept(node);
            return;
        }
        List<Place> places = json.select(path, root);
        json.reply().array(places.size());
        for (Place place : places) {
            json.budget.visit(place.node());
            if (place.node().type() == type) {
                writer.accept(place.node());
            } else {
                json.reply().nil();
            }
        }
    }
}

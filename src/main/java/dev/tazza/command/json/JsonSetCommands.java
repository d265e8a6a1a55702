package dev.tazza.command.json;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.JSON;

import dev.tazza.bytes.Slice;
import dev.tazza.command.json.path.JsonPath;
import dev.tazza.command.support.Headroom;
import dev.tazza.encoding.json.Edit;
import dev.tazza.encoding.json.FloatPrecision;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonReader.Parsed;
import dev.tazza.encoding.json.JsonType;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.encoding.json.Place;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeySpec;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Setting, merging and removing values of any type in JSON documents. */
public final class JsonSetCommands implements CommandFamily {
    private static final Event SET = new Event("json.set", JSON);
    private static final Event MANY_SET = new Event("json.mset", JSON);
    private static final Event MERGED = new Event("json.merge", JSON);
    private static final Event DELETED = new Event("json.del", JSON);
    private static final Event CLEARED = new Event("json.clear", JSON);
    private static final List<FloatPrecision> PRECISIONS = List.of(FloatPrecision.values());

    /** What is done where the path has a value already. */
    private enum Mode {
        REPLACE,
        /** The option XX. */
        REPLACE_ONLY,
        /** The option NX. */
        KEEP,
        MERGE
    }

    private final JsonCall.Declarations commands;

    public JsonSetCommands(Headroom headroom) {
        commands = new JsonCall.Declarations(headroom);
    }

    @Override
    public Group group() {
        return Group.JSON;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(commands.adder("json.set", JsonSetCommands::set)
                .arity(-4)
                .syntax("key path value [NX | XX] [FPHA type]")
                .summary("Replaces the values at a path, or adds a member or a document."));
        table.add(command("json.mset", commands.handler(JsonSetCommands::setMany))
                .arity(-4)
                .flags(WRITE, DENY_OOM)
                .keys(new KeySpec.AtIndex(1), new KeySpec.Range(-1, 3, 0), RW, ACCESS, UPDATE)
                .since("2.6.0")
                .syntax("key path value [key path value ...]")
                .summary("Sets values in several documents, all or none."));
        table.add(commands.adder("json.merge", JsonSetCommands::merge)
                .arity(-4)
                .since("2.6.0")
                .syntax("key path value")
                .summary("Applies a merge patch (RFC 7396) to the values at a path."));
        table.add(commands.writer("json.del", JsonSetCommands::delete)
                .arity(-2)
                .syntax("key [path]")
                .summary("Removes the values at a path, and the key if nothing is left in it."));
        table.add(commands.writer("json.forget", JsonSetCommands::delete)
                .arity(-2)
                .syntax("key [path]")
                .summary("Is another name for JSON.DEL."));
        table.add(commands.writer("json.clear", JsonSetCommands::clear)
                .arity(-2)
                .since("2.0.0")
                .syntax("key [path]")
                .summary("Empties the arrays and objects at a path, and sets the numbers to zero."));
    }

    private static void set(JsonCall json) {
        Mode mode = Mode.REPLACE;
        FloatPrecision precision = null;
        for (Arguments words = json.call.argumentsFrom(4); words.hasNext(); ) {
            if (mode == Mode.REPLACE && words.take("NX")) {
                mode = Mode.KEEP;
            } else if (mode == Mode.REPLACE && words.take("XX")) {
                mode = Mode.REPLACE_ONLY;
            } else if (words.take("FPHA")) {
                precision = Arguments.toChoice(optionValue(json, words), PRECISIONS, "invalid FPHA type");
            } else {
                readFormat(json, words);
            }
        }
        store(json, mode, precision, SET);
    }

    private static void merge(JsonCall json) {
        for (Arguments words = json.call.argumentsFrom(4); words.hasNext(); ) {
            readFormat(json, words);
        }
        store(json, Mode.MERGE, null, MERGED);
    }

    /** Both of these words mean JSON text. */
    private static void readFormat(JsonCall json, Arguments words) {
        if (!words.take("FORMAT")) {
            throw CommandError.syntax();
        }
        Slice format = optionValue(json, words);
        CommandError.refuseIf(!format.is("JSON") && !format.is("STRING"), "wrong format");
    }

    private static Slice optionValue(JsonCall json, Arguments words) {
        if (!words.hasNext()) {
            throw json.wrongArity();
        }
        return words.next();
    }

    private static void store(JsonCall json, Mode mode, @Nullable FloatPrecision precision, Event event) {
        Change change = json.change(json.call.key());
        if (plan(json, change, json.path(2), json.json(3, precision), mode)) {
            change.commit(event);
            json.reply().ok();
        } else {
            json.reply().nil();
        }
    }

    /** As in RedisJSON, every path is read against the documents as they were before the command. */
    private static void setMany(JsonCall json) {
        Call call = json.call;
        if (call.count() % 3 != 1) {
            throw json.wrongArity();
        }
        List<Change> changes = new ArrayList<>();
        Map<Slice, Long> lengths = new HashMap<>();
        long memoryBytes = 0;
        for (int i = 1; i < call.count(); i += 3) {
            Change change = json.change(call.arg(i));
            JsonPath path = json.path(i + 1);
            Parsed value = json.json(i + 2);
            if (plan(json, change, path, value, Mode.REPLACE)) {
                changes.add(change);
                // What an earlier path to this key replaces may be gone by now, so nothing is taken off for it again.
                Long earlier = path.isRoot() ? null : lengths.get(change.key);
                long length = earlier == null
                        ? change.root().textLength() + change.edit.growth()
                        : earlier + Math.max(change.edit.growth(), change.addedMemoryBytes());
                if (length > JsonNode.MAX_TEXT_BYTES) {
                    throw JsonErrors.tooLarge();
                }
                lengths.put(change.key, length);
            }
            memoryBytes += change.addedMemoryBytes() + Math.min(change.root().textLength(), JsonNode.MAX_LEAF_BYTES);
            json.budget.requireMemory(memoryBytes);
        }
        changes.forEach(change -> change.commitInTurn(MANY_SET));
        call.reply().ok();
    }

    /** Returns whether there is anything to commit. */
    private static boolean plan(JsonCall json, Change change, JsonPath path, Parsed value, Mode mode) {
        if (!change.exists()) {
            if (mode == Mode.REPLACE_ONLY) {
                return false;
            }
            CommandError.refuseIf(!path.isRoot(), "new objects must be created at the root");
            change.edit.replace(value.node());
            return true;
        }
        if (mode == Mode.KEEP) {
            return !path.isRoot() && planNewMember(json, change, path, value);
        }
        List<Place> places = change.select(path);
        if (places.isEmpty()) {
            return mode != Mode.REPLACE_ONLY && planNewMember(json, change, path, value);
        }
        JsonNode node = value.node();
        for (Place place : places) {
            change.willAdd(node, place.depth() + value.depth());
            if (mode == Mode.MERGE) {
                json.budget.visit(place.node());
                change.edit.at(place).change(target -> Edit.merge(target, node), node.textLength());
            } else {
                change.edit.at(place).replace(node);
            }
        }
        return true;
    }

    /** Only a path of names and indexes says where a new member would go. */
    private static boolean planNewMember(JsonCall json, Change change, JsonPath path, Parsed value) {
        if (!path.isSingular()) {
            throw new CommandError("Err wrong static path");
        }
        Slice name = path.lastName();
        if (name == null) {
            CommandError.refuseIf(change.select(path).isEmpty(), "array index out of range");
            return false;
        }
        List<Place> parents = path.selectParents(change.root(), json.budget);
        Place parent = parents.isEmpty() ? null : parents.get(0);
        if (parent == null
                || parent.node().type() != JsonType.OBJECT
                || parent.node().member(name) != null) {
            return false;
        }
        change.willAdd(value.node(), parent.depth() + 1 + value.depth());
        change.edit.at(parent).member(name, null).replace(value.node());
        return true;
    }

    private static void delete(JsonCall json) {
        Change change = json.change(json.call.key());
        if (change.exists()) {
            change.select(json.path(2)).forEach(place -> change.edit.at(place).replace(null));
        }
        long removed = change.edit.replacements();
        if (removed > 0) {
            change.commitRemoval(DELETED);
        }
        json.reply().integer(removed);
    }

    private static void clear(JsonCall json) {
        if (json.call.count() > 3) {
            throw json.wrongArity();
        }
        Change change = json.changeExisting();
        Leaf zero = Leaf.of(0);
        for (Place place : change.select(json.path(2))) {
            JsonType type = place.node().type();
            if (type.isNumeric() && place.scalar().doubleValue() != 0) {
                change.edit.at(place).replace(zero);
            } else if (type.isContainer() && place.node().textLength() > Leaf.EMPTY_ARRAY.textLength()) {
                change.edit.at(place).replace(type == JsonType.ARRAY ? Leaf.EMPTY_ARRAY : Leaf.EMPTY_OBJECT);
            }
        }
        long cleared = change.edit.replacements();
        if (cleared > 0) {
            change.commit(CLEARED);
        }
        json.reply().integer(cleared);
    }
}

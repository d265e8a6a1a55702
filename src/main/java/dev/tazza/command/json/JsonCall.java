package dev.tazza.command.json;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.command.json.path.Budget;
import dev.tazza.command.json.path.JsonPath;
import dev.tazza.command.support.Headroom;
import dev.tazza.encoding.json.Branch;
import dev.tazza.encoding.json.FloatPrecision;
import dev.tazza.encoding.json.JsonException;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonReader;
import dev.tazza.encoding.json.Place;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.Declaration;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.JsonValue;
import dev.tazza.value.Value;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A call of a JSON command: its arguments as paths and values, its documents, and the budget that they share. */
final class JsonCall {
    /** Declares commands whose handlers take a {@link JsonCall}. */
    record Declarations(Headroom headroom) {
        Command.Handler handler(Consumer<JsonCall> handler) {
            return call -> handler.accept(new JsonCall(call, headroom));
        }

        Declaration reader(String name, Consumer<JsonCall> handler) {
            return command(name, handler(handler))
                    .flags(READ_ONLY)
                    .key(1, RO, ACCESS)
                    .since("1.0.0");
        }

        Declaration writer(String name, Consumer<JsonCall> handler) {
            return command(name, handler(handler))
                    .flags(WRITE)
                    .key(1, RW, ACCESS, UPDATE)
                    .since("1.0.0");
        }

        /** A writer that is refused when memory is full. */
        Declaration adder(String name, Consumer<JsonCall> handler) {
            return writer(name, handler).flags(WRITE, DENY_OOM);
        }
    }

    /** While it is read: the text in canonical form, and the branches of an object with the smallest members. */
    private static final int MEMORY_PER_TEXT_BYTE = 6;

    /** A segment takes two bytes or more, and becomes a few objects. */
    private static final int MEMORY_PER_PATH_BYTE = 64;

    final Call call;
    final Budget budget;

    private final Set<JsonNode> branches = new HashSet<>();
    private long parsedMemoryBytes;

    private JsonCall(Call call, Headroom headroom) {
        this.call = call;
        budget = call.client().isReplaying() ? Budget.unlimited() : new Budget(bytes -> headroom.allows(call, bytes));
    }

    ReplyWriter reply() {
        return call.reply();
    }

    /** The root if the arguments end before {@code index}. */
    JsonPath path(int index) {
        if (index >= call.count()) {
            return JsonPath.legacyRoot();
        }
        JsonPath path = new JsonPath(call.arg(index));
        willParse(index, MEMORY_PER_PATH_BYTE);
        return path;
    }

    JsonReader.Parsed json(int index) {
        return json(index, null);
    }

    JsonReader.Parsed json(int index, @Nullable FloatPrecision precision) {
        willParse(index, MEMORY_PER_TEXT_BYTE);
        try {
            return JsonReader.read(call.arg(index), precision);
        } catch (JsonException e) {
            throw new CommandError(e.reason());
        }
    }

    long integer(int index) {
        if (!Longs.isLong(call.arg(index))) {
            throw new CommandError("Couldn't parse as integer");
        }
        return Longs.parse(call.arg(index));
    }

    CommandError wrongArity() {
        return CommandError.wrongArity(call.command().name());
    }

    /** The document of the command's key, on loan. */
    @Nullable
    JsonNode read() {
        JsonValue value = asJson(call.db().read(call.key()));
        return value == null ? null : admitted(value.root());
    }

    /** A large container adds to the budget once, however often its key is named. */
    JsonNode admitted(JsonNode root) {
        if (!(root instanceof Branch) || branches.add(root)) {
            budget.admit(root);
        }
        return root;
    }

    /** Begins a change to the document of {@code key}, which may be missing. */
    Change change(Slice key) {
        return new Change(this, key, asJson(call.db().write(key)));
    }

    /** Begins a change to the document of the command's key, which must exist. */
    Change changeExisting() {
        Change change = change(call.key());
        if (!change.exists()) {
            throw JsonErrors.noSuchKey();
        }
        return change;
    }

    List<Place> select(JsonPath path, JsonNode root) {
        return path.select(root, budget);
    }

    /** What a legacy path means to a reader. */
    JsonNode first(JsonPath path, JsonNode root) {
        List<Place> places = select(path, root);
        if (places.isEmpty()) {
            throw JsonErrors.noSuchPath();
        }
        return places.get(0).node();
    }

    private void willParse(int index, long memoryPerByte) {
        parsedMemoryBytes += memoryPerByte * call.arg(index).length();
        budget.requireMemory(parsedMemoryBytes);
    }

    private static @Nullable JsonValue asJson(@Nullable Value value) {
        if (value != null && !(value instanceof JsonValue)) {
            throw JsonErrors.notJson();
        }
        return (JsonValue) value;
    }
}

package dev.tazza.command.json;

import static dev.tazza.value.ValueType.JSON;
import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.command.json.path.JsonPath;
import dev.tazza.encoding.json.Edit;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.encoding.json.Place;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.JsonValue;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A change to one key's document, from its planning, when it may still be refused, to its commit. */
final class Change {
    final Slice key;
    final Edit edit;

    private final JsonCall json;
    private final @Nullable JsonValue value;
    private final JsonNode root;
    private long addedMemoryBytes;

    Change(JsonCall json, Slice key, @Nullable JsonValue value) {
        this.json = json;
        this.key = key;
        this.value = value;
        root = value == null ? Leaf.NULL : json.admitted(value.rootForEdit());
        edit = new Edit(root);
    }

    boolean exists() {
        return value != null;
    }

    JsonNode root() {
        return root;
    }

    List<Place> select(JsonPath path) {
        return json.select(path, root);
    }

    /** All the matches of a path. A legacy one must have some that the command can work on, and has only those. */
    List<Place> select(JsonPath path, Predicate<JsonNode> suits, String otherwise) {
        List<Place> places = select(path);
        if (!path.isLegacy()) {
            return places;
        }
        List<Place> suitable =
                places.stream().filter(place -> suits.test(place.node())).toList();
        if (suitable.isEmpty()) {
            throw JsonErrors.noSuchPathOr(otherwise);
        }
        return suitable;
    }

    /** Accounts for a copy of {@code added} that will lie inside {@code depth} containers, its own deepest included. */
    void willAdd(JsonNode added, int depth) {
        CommandError.refuseIf(depth > JsonNode.MAX_DEPTH, "recursion limit exceeded");
        addedMemoryBytes += added.memoryBytes();
        json.budget.requireMemory(addedMemoryBytes);
    }

    long addedMemoryBytes() {
        return addedMemoryBytes;
    }

    void commit(Event event) {
        if (root.textLength() + edit.growth() > JsonNode.MAX_TEXT_BYTES) {
            throw JsonErrors.tooLarge();
        }
        apply(value != null ? value : json.call.db().writeOrCreate(key, JSON), root, event);
    }

    /** Commits after other changes of the same command, which may have concerned the same key. The caller checks size. */
    void commitInTurn(Event event) {
        JsonValue present = json.call.db().writeOrCreate(key, JSON);
        apply(present, present.rootForEdit(), event);
    }

    /** As in RedisJSON, a document goes with its last member or element. */
    void commitRemoval(Event event) {
        JsonValue present = requireNonNull(value);
        JsonNode left = edit.applyTo(root);
        if (left == null || !left.children().next()) {
            json.call.db().delete(present, event);
        } else {
            present.set(left);
            json.call.changed(present, event);
        }
    }

    private void apply(JsonValue target, JsonNode before, Event event) {
        JsonNode after = requireNonNull(edit.applyTo(before));
        if (!after.equals(before)) {
            target.set(after);
        }
        json.call.changed(target, event);
    }
}

package dev.tazza.command.json;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;

import dev.tazza.bytes.Slice;
import dev.tazza.command.json.JsonReply.Format;
import dev.tazza.command.json.path.JsonPath;
import dev.tazza.command.support.Headroom;
import dev.tazza.encoding.json.CanonicalText;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.Place;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeySpec;
import dev.tazza.resp.CommandError;
import dev.tazza.value.JsonValue;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Reading values out of JSON documents. */
public final class JsonGetCommands implements CommandFamily {
    private final JsonCall.Declarations commands;

    public JsonGetCommands(Headroom headroom) {
        commands = new JsonCall.Declarations(headroom);
    }

    @Override
    public Group group() {
        return Group.JSON;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(commands.reader("json.get", JsonGetCommands::get)
                .arity(-2)
                .syntax("key [INDENT indent] [NEWLINE newline] [SPACE space] [FORMAT format] [path [path ...]]")
                .summary("Returns the values at one or more paths as JSON text."));
        table.add(command("json.mget", commands.handler(JsonGetCommands::getMany))
                .arity(-3)
                .flags(READ_ONLY)
                .keys(new KeySpec.AtIndex(1), new KeySpec.Range(-2, 1, 0), RO, ACCESS)
                .since("1.0.0")
                .syntax("key [key ...] path")
                .summary("Returns the values at one path in several documents."));
        table.add(commands.reader("json.resp", JsonGetCommands::asResp)
                .arity(-2)
                .syntax("key [path]")
                .summary("Returns the values at a path as nested replies."));
    }

    private static void get(JsonCall json) {
        List<JsonPath> paths = new ArrayList<>(1);
        Layout layout = Layout.COMPACT;
        Format format = Format.STRING;
        for (Arguments words = json.call.argumentsFrom(2); words.hasNext(); ) {
            if (words.take("INDENT")) {
                layout = new Layout(optionValue(json, words), layout.newline(), layout.space());
            } else if (words.take("NEWLINE")) {
                layout = new Layout(layout.indent(), optionValue(json, words), layout.space());
            } else if (words.take("SPACE")) {
                layout = new Layout(layout.indent(), layout.newline(), optionValue(json, words));
            } else if (words.take("FORMAT")) {
                CommandError.refuseIf(!json.reply().isResp3() && paths.isEmpty(), JsonReply.FORMAT_NEEDS_RESP3);
                format = Format.named(optionValue(json, words), Format.STRINGS);
            } else if (!words.take("NOESCAPE")) {
                paths.add(json.path(words.position()));
                words.next();
            }
        }
        if (paths.isEmpty()) {
            paths.add(JsonPath.legacyRoot());
        }
        JsonNode root = json.read();
        JsonReply reply = new JsonReply(json, layout);
        if (root == null) {
            json.reply().nil();
        } else if (format != Format.STRING && json.reply().isResp3()) {
            expand(json, paths, root, reply, format);
        } else if (paths.size() > 1) {
            reply.text(out -> printByPath(json, paths, root, reply, out));
        } else if (paths.get(0).isLegacy()) {
            reply.text(json.first(paths.get(0), root));
        } else {
            reply.textOfList(json.select(paths.get(0), root));
        }
    }

    private static Slice optionValue(JsonCall json, Arguments words) {
        if (!words.hasNext()) {
            throw json.wrongArity();
        }
        return words.next();
    }

    private static void expand(JsonCall json, List<JsonPath> paths, JsonNode root, JsonReply reply, Format format) {
        json.reply().array(paths.size());
        for (JsonPath path : paths) {
            List<Place> places = path.isWellFormed() ? reply.paidFor(json.select(path, root)) : List.of();
            json.reply().array(places.size());
            places.forEach(place -> reply.expanded(place.node(), format));
        }
    }

    /** An object with a member for each path. One JSONPath among them makes lists of them all. */
    private static void printByPath(
            JsonCall json, List<JsonPath> paths, JsonNode root, JsonReply reply, Consumer<Slice> out) {
        boolean legacy = paths.stream().allMatch(JsonPath::isLegacy);
        Set<Slice> printed = new HashSet<>();
        out.accept(Slice.of("{"));
        for (JsonPath path : paths) {
            if (path.isWellFormed() && printed.add(path.text())) {
                CanonicalText name = new CanonicalText(0).raw(printed.size() > 1 ? "," : "");
                out.accept(name.string(path.text()).raw(':').view());
                List<Place> places = json.select(path, root);
                if (!legacy) {
                    JsonReply.printList(reply.paidFor(places), out);
                } else if (places.isEmpty()) {
                    throw JsonErrors.noSuchPath();
                } else {
                    reply.paidFor(places.subList(0, 1)).get(0).node().print(out);
                }
            }
        }
        out.accept(Slice.of("}"));
    }

    /** Whatever cannot be read is nil. */
    private static void getMany(JsonCall json) {
        Call call = json.call;
        JsonPath path = json.path(call.count() - 1);
        boolean wellFormed = path.isWellFormed();
        JsonReply reply = new JsonReply(json, Layout.COMPACT);
        call.reply().array(call.count() - 2);
        for (int i = 1; i < call.count() - 1; i++) {
            if (!(call.db().read(call.arg(i)) instanceof JsonValue value) || !wellFormed) {
                call.reply().nil();
                continue;
            }
            List<Place> places = json.select(path, json.admitted(value.root()));
            if (!path.isLegacy()) {
                reply.textOfList(places);
            } else if (places.isEmpty()) {
                call.reply().nil();
            } else {
                reply.text(reply.paidFor(places.subList(0, 1)).get(0).node());
            }
            json.budget.releaseMatches(places.size());
        }
    }

    private static void asResp(JsonCall json) {
        JsonPath path = json.path(2);
        JsonNode root = json.read();
        JsonReply reply = new JsonReply(json, Layout.COMPACT);
        if (root == null) {
            json.reply().nil();
        } else if (path.isLegacy()) {
            reply.tagged(json.first(path, root));
        } else {
            List<Place> places = reply.paidFor(json.select(path, root));
            json.reply().array(places.size());
            places.forEach(place -> reply.tagged(place.node()));
        }
    }
}

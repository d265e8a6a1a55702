package dev.tazza.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** A server with a console, and someone who calls that as its page does. */
final class Visitor implements AutoCloseable {
    record Response(int status, String head, String body) {}

    final int port = ServerProcess.freePort();
    final TestServer server;
    final Cli cli;
    String token = "";

    Visitor(String... settings) {
        server = new TestServer(Stream.concat(Stream.of("console-port " + port), Stream.of(settings))
                .toArray(String[]::new));
        cli = server.connect();
    }

    /** What lies at a path such as {@code row.key.text}, or null. */
    static JsonElement at(JsonElement root, String path) {
        JsonElement found = root;
        for (String step : path.split("\\.", -1)) {
            if (found != null) {
                found = found.isJsonArray()
                        ? found.getAsJsonArray().get(Integer.parseInt(step))
                        : found.getAsJsonObject().get(step);
            }
        }
        return found;
    }

    static String text(JsonElement root, String path) {
        JsonElement found = at(root, path);
        return found == null ? null : found.getAsString();
    }

    static long number(JsonElement root, String path) {
        return at(root, path).getAsLong();
    }

    static List<JsonElement> items(JsonElement root, String path) {
        return at(root, path).getAsJsonArray().asList();
    }

    /** The text at {@code path} in each item of the list at {@code listPath}. */
    static List<String> each(JsonElement root, String listPath, String path) {
        return items(root, listPath).stream().map(item -> text(item, path)).toList();
    }

    static Response exchange(Cli connection, String request) {
        try (connection) {
            connection.sendRaw(request);
            String[] parts = new String(connection.input().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
            return new Response(Integer.parseInt(parts[0].split(" ", 3)[1]), parts[0], parts[1]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Response send(String line, String... headers) {
        return exchange(new Cli(port), line + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\n\r\n");
    }

    /** {@code route} is as in {@code GET keys}, and {@code parameters} are names and values in turn. */
    Response request(String route, Object... parameters) {
        StringJoiner query = new StringJoiner("&", "?", "");
        for (int i = 0; i < parameters.length; i += 2) {
            query.add(parameters[i] + "=" + URLEncoder.encode(parameters[i + 1].toString(), UTF_8));
        }
        return send(route.replace(" ", " /api/") + query, "Host: localhost:" + port, "Authorization: Bearer " + token);
    }

    JsonObject call(String route, Object... parameters) {
        Response response = request(route, parameters);
        assertEquals(200, response.status(), response::body);
        return JsonParser.parseString(response.body()).getAsJsonObject();
    }

    void signIn(String user, String password) {
        token = text(call("POST session", "user", user, "password", password), "token");
    }

    /** The names on every page of a search, sorted. */
    List<String> search(String pattern, String type) {
        List<String> names = new ArrayList<>();
        String cursor = "0";
        do {
            JsonObject page = call("GET keys", "match", pattern, "type", type, "cursor", cursor);
            names.addAll(each(page, "keys", "key.text"));
            cursor = text(page, "cursor");
        } while (!cursor.equals("0"));
        return names.stream().sorted().toList();
    }

    JsonObject analyze() {
        call("POST analysis");
        return awaitAnalysis("done").getAsJsonObject("report");
    }

    JsonObject awaitAnalysis(String state) {
        Await.until("the analysis is " + state, () -> state.equals(text(call("GET analysis"), "state")));
        return call("GET analysis");
    }

    /** Runs a command of a script for each {@code i} from 1 to {@code count}. */
    void repeat(int count, String arguments) {
        String script = "for i = 1, " + count + " do redis.call(" + arguments + ") end return 1";
        assertEquals(1, cli.call(List.of("EVAL", script, "0")).integer());
    }

    @Override
    public void close() {
        server.close();
    }
}

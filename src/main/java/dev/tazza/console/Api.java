package dev.tazza.console;

import dev.tazza.acl.Users;
import dev.tazza.bytes.Slice;
import dev.tazza.console.access.Refusal;
import dev.tazza.console.access.Sessions;
import dev.tazza.console.access.Viewer;
import dev.tazza.console.keys.KeyPage;
import dev.tazza.console.keys.KeyRow;
import dev.tazza.console.keys.KeySearch;
import dev.tazza.console.keys.Text;
import dev.tazza.console.memory.Analyses;
import dev.tazza.console.overview.Overview;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.value.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The routes that the front end calls. They run on the executor. */
final class Api {
    /** A longer one is refused, since matching it against a key could outlast a step. */
    static final int MAX_PATTERN_BYTES = 1024;

    private static final int MAX_LISTED_DATABASES = 256;
    private static final int NOT_FOUND = 404;

    /** {@code databases} are the first that the user may use, and those of the rest that have keys. */
    private record Session(String user, List<String> types, List<Listed> databases) {}

    private record Listed(int index, @Nullable Long keys) {}

    private final Keyspace keyspace;
    private final Sessions sessions;
    private final Overview overview;
    private final Analyses analyses;

    Api(Keyspace keyspace, Sessions sessions, Overview overview, Analyses analyses) {
        this.keyspace = keyspace;
        this.sessions = sessions;
        this.overview = overview;
        this.analyses = analyses;
    }

    Query open(Request request) {
        sessions.checkProtectedMode(request.loopback());
        if (request.route().equals("POST /api/session")) {
            return Query.answered(Map.of("token", signIn(request)));
        }
        Viewer viewer = sessions.viewer(request.token());
        Database db = keyspace.database((int) request.number("db", 0, keyspace.databaseCount() - 1, 0));
        return request.route().equals("GET /api/keys")
                ? search(request, viewer, db)::step
                : Query.answered(answer(request, viewer, db));
    }

    private Object answer(Request request, Viewer viewer, Database db) {
        switch (request.route()) {
            case "GET /api/session" -> {
                return session(viewer);
            }
            case "GET /api/overview" -> {
                return overview.read(viewer, db.index());
            }
            case "GET /api/analysis" -> {
                return analyses.status(viewer, db);
            }
            case "GET /api/key" -> {
                return KeyPage.of(keyspace, db, viewer, name(request), request.text("from"));
            }
            case "DELETE /api/session" -> sessions.signOut(request.token());
            case "POST /api/hotkeys" -> overview.watchHotKeys(viewer);
            case "POST /api/analysis" -> analyses.start(viewer, db);
            case "DELETE /api/analysis" -> analyses.cancel(viewer, db);
            default -> throw new Refusal(NOT_FOUND, "The console has no such route.");
        }
        return Map.of();
    }

    private String signIn(Request request) {
        String user = request.text("user");
        return sessions.signIn(
                Slice.ofUtf8(user.isEmpty() ? Users.DEFAULT : user),
                Slice.ofUtf8(request.text("password")),
                request.address());
    }

    private Session session(Viewer viewer) {
        List<Listed> listed = new ArrayList<>();
        for (Database db : keyspace.databases()) {
            if (listed.size() < MAX_LISTED_DATABASES
                    && (listed.isEmpty() || db.size() > 0)
                    && viewer.mayUse(db.index())) {
                listed.add(new Listed(db.index(), viewer.may("dbsize", db.index()) ? db.size() : null));
            }
        }
        return new Session(Text.escape(Slice.of(viewer.user().name())), types(), listed);
    }

    private KeySearch search(Request request, Viewer viewer, Database db) {
        Slice pattern = Text.unescapePattern(request.text("match"));
        String type = request.text("type");
        if (pattern.length() > MAX_PATTERN_BYTES) {
            throw Refusal.malformed("A pattern may have at most " + MAX_PATTERN_BYTES + " bytes.");
        }
        if (!type.isEmpty() && !types().contains(type)) {
            throw Refusal.malformed("The types are " + String.join(", ", types()) + ".");
        }
        return new KeySearch(
                keyspace,
                db,
                viewer,
                new KeySearch.Filter(pattern, type),
                request.number("cursor", 0, Long.MAX_VALUE, 0),
                (int) request.number("count", 1, KeySearch.MAX_KEYS, KeySearch.MAX_KEYS));
    }

    private static Slice name(Request request) {
        Slice name = Text.unescape(request.text("key"));
        if (name.length() > KeyRow.MAX_NAME_BYTES) {
            throw Refusal.malformed("A key of over " + KeyRow.MAX_NAME_BYTES + " bytes has no page.");
        }
        return name;
    }

    private static List<String> types() {
        return ValueType.ALL.stream().map(ValueType::name).toList();
    }
}

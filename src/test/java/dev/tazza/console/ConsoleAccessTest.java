package dev.tazza.console;

import static dev.tazza.console.Visitor.at;
import static dev.tazza.console.Visitor.each;
import static dev.tazza.console.Visitor.items;
import static dev.tazza.console.Visitor.number;
import static dev.tazza.console.Visitor.text;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import dev.tazza.acl.Users;
import dev.tazza.bytes.Slice;
import dev.tazza.config.SecuritySettings;
import dev.tazza.config.Settings;
import dev.tazza.console.access.Refusal;
import dev.tazza.console.access.Sessions;
import dev.tazza.engine.access.AccessControl;
import dev.tazza.engine.access.TableCatalog;
import dev.tazza.testing.Reply;
import dev.tazza.wiring.Core;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ConsoleAccessTest {
    private final Visitor visitor = new Visitor("requirepass secret");

    @BeforeEach
    void storeKeys() {
        visitor.cli.run("AUTH secret", "SET app:a 1", "HSET app:h f v", "SET hidden:a 1", "SET inbox:a 1");
    }

    @AfterEach
    void close() {
        visitor.close();
    }

    @Test
    void nothingIsShownBeforeSigningInAndAFailureIsLogged() {
        for (String route : List.of("GET session", "GET overview", "GET keys", "GET key", "POST analysis")) {
            assertEquals(401, visitor.request(route).status(), route);
        }
        assertEquals(
                401,
                visitor.request("POST session", "user", "eve", "password", "secret")
                        .status());
        Map<String, Reply> denial = visitor.cli.call("ACL LOG").item(0).fields();
        assertEquals("eve", denial.get("username").text());
        assertTrue(denial.get("client-info").text().matches(".* addr=127.0.0.1:\\d+ .* name=console .*"));
        visitor.signIn("", "secret");
        assertEquals("default", text(visitor.call("GET session"), "user"));
        visitor.call("DELETE session");
        assertEquals(401, visitor.request("GET session").status());
    }

    @Test
    void aSessionEndsWithItsUserItsPasswordOrLongIdleness() {
        for (String change : List.of("SETUSER ann off", "SETUSER ann resetpass >new", "DELUSER ann")) {
            signInWith("~* +@all");
            visitor.cli.run("ACL SETUSER ann >another");
            visitor.call("GET session");
            visitor.cli.run("ACL " + change);
            assertEquals(401, visitor.request("GET session").status(), change);
        }
        signInWith("");
        visitor.cli.run("ACL DELUSER ann", "ACL SETUSER ann on >pass");
        assertEquals(401, visitor.request("GET session").status());
        signInWith("");
        visitor.server.advanceMillis(Sessions.MAX_IDLE.toMillis());
        assertEquals(401, visitor.request("GET session").status());
    }

    @Test
    void aUserSeesOnlyTheKeysThatItMayRead() {
        signInWith("~app:* %W~inbox:* +@read +hotkeys");
        visitor.cli.run("HOTKEYS START METRICS 1 NET", "GET hidden:a", "GET app:a");
        assertEquals(List.of("app:a", "app:h"), visitor.search("", ""));
        Visitor.Response absent = visitor.request("GET key", "key", "hidden:none");
        assertEquals(403, absent.status());
        assertEquals(absent, visitor.request("GET key", "key", "hidden:a"));
        assertEquals(absent, visitor.request("GET key", "key", "inbox:a"));
        JsonObject report = visitor.analyze();
        assertEquals(2, number(report, "root.keys"));
        assertFalse(report.toString().matches(".*(hidden|inbox).*"));
        JsonObject reading = visitor.call("GET overview");
        assertEquals(Set.of("hotKeys"), reading.keySet());
        assertEquals(List.of("app:a"), each(reading, "hotKeys.keys", "key.text"));

        JsonObject threshold = at(visitor.call("GET key", "key", "app:h"), "outlook.thresholds.0")
                .getAsJsonObject();
        assertEquals(Set.of("setting", "now", "unit"), threshold.keySet());
    }

    @Test
    void aReportIsForItsUserAndItsRulesAlone() {
        visitor.signIn("default", "secret");
        visitor.analyze();
        signInWith("~* +@read");
        assertEquals("none", text(visitor.call("GET analysis"), "state"));
        visitor.analyze();
        visitor.cli.run("ACL SETUSER ann resetkeys ~app:*");
        assertEquals("none", text(visitor.call("GET analysis"), "state"));
    }

    @Test
    void eachPartOfAPageNeedsItsCommand() {
        signInWith("~* +@read -hgetall (~other +hgetall)");
        JsonObject page = visitor.call("GET key", "key", "app:h");
        assertEquals("This user may not run HGETALL.", text(page, "withheld"));
        assertNull(at(page, "contents"));
        assertEquals(List.of(), items(page, "drawings"));

        signInWith("~* +get");
        page = visitor.call("GET key", "key", "app:a");
        assertEquals("1", text(page, "contents.rows.0.0.text"));
        assertNull(at(page, "row.storage"));
        assertEquals(List.of(), items(page, "drawings"));
        assertNull(at(visitor.call("GET session"), "databases.0.keys"));
        for (String route : List.of("GET keys", "POST analysis", "POST hotkeys")) {
            assertEquals(403, visitor.request(route).status(), route);
        }
        assertEquals(403, visitor.request("GET key", "key", "app:h").status());
    }

    @Test
    void everyTypeIsReadByItsOwnCommandAndNotByDump() {
        List<String> keys = KeyPageTest.storeEveryKind(visitor);
        signInWith("~* +@read -dump");
        keys.forEach(key -> assertNull(text(visitor.call("GET key", "key", key), "withheld"), key));
    }

    @Test
    void databaseRulesHold() {
        signInWith("~* +@all db=1");
        assertEquals(List.of("1"), each(visitor.call("GET session"), "databases", "index"));
        assertEquals(403, visitor.request("GET keys", "db", 0).status());
        assertEquals(403, visitor.request("GET key", "db", 0, "key", "app:a").status());
        assertEquals(200, visitor.request("GET keys", "db", 1).status());
    }

    @Test
    void protectedModeTurnsAwayOtherMachinesUntilThereIsAPassword() {
        Core core = new Core(new Settings(), InstantSource.system());
        SecuritySettings security = core.settings.security;
        Users users = new Users(new TableCatalog(core.table), security);
        AccessControl access = new AccessControl(users, null, core.clients, core.gates, core.runner, security);
        Sessions sessions = new Sessions(access, core.table, core.clock);
        sessions.checkProtectedMode(true);
        assertEquals(
                403,
                assertThrows(Refusal.class, () -> sessions.checkProtectedMode(false))
                        .status());
        users.set("default", List.of(">pass"));
        sessions.checkProtectedMode(false);

        String oldest = sessions.signIn(Slice.of("default"), Slice.of("pass"), "");
        for (int i = 0; i < Sessions.MAX_SESSIONS; i++) {
            sessions.signIn(Slice.of("default"), Slice.of("pass"), "");
        }
        assertEquals(
                401, assertThrows(Refusal.class, () -> sessions.viewer(oldest)).status());
    }

    private void signInWith(String rules) {
        visitor.cli.run("ACL SETUSER ann reset on >pass " + rules);
        visitor.signIn("ann", "pass");
    }
}

package dev.tazza.command.acl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AclCommandsTest {
    private static final String NO_KEY = "NOPERM No permissions to access a key";
    private static final String NO_CHANNEL = "NOPERM No permissions to access a channel";

    @ServerTest
    void aKeyPermissionWithoutAPatternAllowsNoKey(Cli cli) {
        cli.expectError("ACL SETUSER u %", "ERR Error in ACL SETUSER modifier '%': Syntax error");
        cli.expectError("ACL SETUSER u %~", "ERR Error in ACL SETUSER modifier '%~': Syntax error");
        cli.run("ACL SETUSER u on nopass +@all %RW", "AUTH u any");
        cli.expectError("GET k", "NOPERM");
    }

    /** Going over all earlier rules for each new one would take ten billion steps. */
    @ServerTest
    void aRuleCostsTheSameHoweverManyCameBefore(Cli cli) {
        Object[] rules = IntStream.range(0, 100_000)
                .boxed()
                .flatMap(i -> Stream.of("+select|" + i, "-get"))
                .toArray();
        assertEquals("OK", cli.call("ACL SETUSER ann", rules).text());
        cli.run("ACL SETUSER ann -select");
        assertEquals(
                "-@all -get -select",
                cli.call("ACL GETUSER ann").fields().get("commands").text());
    }

    @ServerTest
    void noCommandRunsBeforeAuthOrAgainstTheRules(TestServer server, Cli admin) {
        Cli powerless = signIn(server, admin, "~* &*");
        admin.run("CONFIG SET requirepass secret");
        Cli stranger = server.connect();
        Set<String> open = new TreeSet<>();
        List<String> names = admin.call("COMMAND LIST").texts();
        for (String name : names) {
            Reply info = admin.call("COMMAND INFO", name).item(0);
            List<String> words = new ArrayList<>(List.of(name.split("\\|", -1)));
            if (info.item(2).texts().contains("no_auth")) {
                open.add(name);
            } else if (info.item(9).items().isEmpty() || info.item(1).integer() == -1) {
                words.addAll(Collections.nCopies((int) Math.abs(info.item(1).integer()) - words.size(), "1"));
                String lead = name.equals("exec") ? "-EXECABORT Transaction discarded because of: " : "-";
                assertEquals(
                        lead + "NOAUTH Authentication required.",
                        stranger.call(words).plain(),
                        name);
                assertEquals(
                        lead + "NOPERM User u has no permissions to run the '" + name + "' command",
                        powerless.call(words).plain());
            }
        }
        assertTrue(names.size() > 200);
        assertEquals(Set.of("auth", "hello", "quit", "reset"), open);
    }

    @ServerTest("requirepass secret")
    void passwords(TestServer server, Cli cli) {
        cli.expectError("AUTH wrong", "WRONGPASS");
        cli.expectError("AUTH nobody secret", "WRONGPASS");
        cli.expectError("PING", "NOAUTH");
        cli.run("AUTH secret", "ACL SETUSER u >one >two +acl|whoami");
        Cli other = server.connect();
        other.expectError("AUTH u one", "WRONGPASS");
        cli.run("ACL SETUSER u on <one");
        other.expectError("AUTH u one", "WRONGPASS");
        other.run("AUTH u two");
        other.expect("ACL WHOAMI", "u");
        cli.run("CONFIG SET requirepass ''");
        server.connect().expect("PING", "PONG");
        cli.expectError("AUTH secret", "ERR AUTH <password> called without any password");
    }

    @ServerTest
    void keysAreReadAndWrittenAsTheRulesSay(TestServer server, Cli admin) {
        Cli cli = signIn(server, admin, "+@all %R~r* %W~w* ~both");
        cli.run("GET r", "SET w 1", "SET both 1 GET", "EXISTS r w", "COPY r w");
        for (String line : List.of("SET r 1", "GET w", "SET w 1 GET", "MGET r other", "COPY w both", "EXISTS other")) {
            cli.expectError(line, NO_KEY);
        }
    }

    @ServerTest
    void aCallMustFitOneSelector(TestServer server, Cli admin) {
        Cli cli = signIn(server, admin, "+select|1 +config -config|set (+mget ~a) \"(+mget ~b)\"");
        cli.run("MGET a", "MGET b", "SELECT 1", "CONFIG GET hz");
        cli.expectError("MGET a b", NO_KEY);
        cli.expectError("SELECT 2", "NOPERM");
        cli.expectError("CONFIG SET hz 1", "NOPERM");
        admin.expect("ACL DRYRUN u MGET a b", "User u has no permissions to access the 'b' key");
        admin.expect("ACL DRYRUN u MGET a", "OK");
    }

    @ServerTest
    void clientsGoWithTheirChannelsAndTheirUser(TestServer server, Cli admin) {
        Cli subscriber = signIn(server, admin, "+@all &a* &b");
        Cli cli = signIn(server, admin, "");
        cli.expectError("PUBLISH c 1", NO_CHANNEL);
        cli.expectError("PSUBSCRIBE ab*", NO_CHANNEL);
        subscriber.run("SUBSCRIBE ab");
        admin.run("ACL SETUSER u resetchannels &a*");
        admin.expect("PUBLISH ab 1", 1);
        subscriber.read();
        admin.run("ACL SETUSER u resetchannels");
        subscriber.expectClosed();
        cli.expect("ACL DELUSER u nobody", 1);
        cli.expectClosed();
    }

    @ServerTest
    void aTransactionIsCheckedAgainAndDenialsAreLogged(TestServer server, Cli admin) {
        Cli cli = signIn(server, admin, "+@all ~a");
        cli.expectError("GET b", NO_KEY);
        cli.expectError("GET b", NO_KEY);
        cli.run("MULTI", "SET a 1");
        admin.run("ACL SETUSER u -set");
        assertTrue(cli.call("EXEC").item(0).isError());
        admin.expect("EXISTS a", 0);
        assertEquals(
                List.of("1 command multi set", "2 key toplevel b"),
                admin.call("ACL LOG").items().stream()
                        .map(Reply::fields)
                        .map(entry -> Stream.of("count", "reason", "context", "object")
                                .map(name -> entry.get(name).text())
                                .collect(Collectors.joining(" ")))
                        .toList());
    }

    @Test
    void theAclFileLoadsWholeOrNotAtAll(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("users.acl"), "\uFEFFUSER a  on\t>x +GET ~k\r\n\r\n");
        try (TestServer server = new TestServer("aclfile " + file, "requirepass secret")) {
            Cli cli = server.connect();
            cli.expectError("PING", "NOAUTH");
            cli.run("AUTH secret", "ACL SETUSER b (+set ~j)", "ACL SAVE");
            Object saved = cli.call("ACL LIST").plain();
            assertEquals(saved, Files.readAllLines(file));
            Files.writeString(file, "user c on\nuser d <hunter2");
            String error = cli.call("ACL LOAD").text();
            assertTrue(error.contains(file + ":2: ") && !error.contains("hunter2"), error);
            cli.expect("ACL LIST", saved);
        }
    }

    @Test
    void anyRulesAreRefusedWholeOrSurviveTheFileEvenInTurkish(@TempDir Path directory) throws IOException {
        List<String> pieces = List.of(
                "ON",
                "off",
                "nopass",
                ">p",
                "<p",
                "#0",
                "+@ALL",
                "-@all",
                "+@LIST",
                "-@write",
                "+INCR",
                "-incr",
                "+config|GET",
                "-config",
                "+select|I",
                "~*",
                "~a",
                "%R~*",
                "%W~*",
                "%",
                "~a)",
                "&*",
                "&c",
                "resetkeys",
                "resetchannels",
                "(+get",
                "~b)",
                "()",
                "(",
                ")",
                "reset",
                "",
                "+",
                "~\"",
                "~\205",
                "~a b",
                "+get|a b",
                "clearselectors");
        Path file = Files.writeString(directory.resolve("users.acl"), "");
        Locale original = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try (TestServer server = new TestServer("aclfile " + file)) {
            Cli cli = server.connect();
            cli.run("ACL SETUSER u +INCR +@LIST");
            Random random = new Random(1);
            for (int round = 0; round < 2000; round++) {
                Object[] rules = random.ints(1 + random.nextInt(4), 0, pieces.size())
                        .mapToObj(pieces::get)
                        .toArray();
                Reply before = cli.call("ACL LIST");
                Reply outcome = cli.call("ACL SETUSER u", rules);
                Reply after = cli.call("ACL LIST");
                if (outcome.isError()) {
                    assertFalse(outcome.text().contains("internal error"), Arrays.toString(rules));
                    assertEquals(before, after);
                } else {
                    Files.write(file, after.texts(), ISO_8859_1);
                    cli.run("ACL LOAD");
                    assertEquals(after, cli.call("ACL LIST"));
                }
            }
        } finally {
            Locale.setDefault(original);
        }
    }

    private static Cli signIn(TestServer server, Cli admin, String rules) {
        admin.run("ACL SETUSER u on >p " + rules);
        Cli cli = server.connect();
        cli.run("AUTH u p");
        return cli;
    }
}

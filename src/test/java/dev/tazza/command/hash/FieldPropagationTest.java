package dev.tazza.command.hash;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

class FieldPropagationTest {

    @ServerTest("appendonly yes")
    void logsAbsoluteTimesAndTheDeletionsThatTheyCause(TestServer server, Cli cli) throws IOException {
        long soon = server.nowMillis() + 1000;
        cli.run("HSET h a 1 b 2 c 3 d 4", "HEXPIRE h 1 NX FIELDS 3 a missing b", "HEXPIRE h 5 NX FIELDS 1 a");
        cli.run("HINCRBYFLOAT h b 0.5", "HEXPIRE h 0 FIELDS 1 c", "HPERSIST h FIELDS 1 d");
        server.advanceMillis(1001);
        cli.await("HLEN h", 1);

        List<String> log = readLog(server);
        assertEquals(
                List.of(
                        "SELECT 0",
                        "HSET h a 1 b 2 c 3 d 4",
                        "HPEXPIREAT h " + soon + " NX FIELDS 2 a b",
                        "MULTI",
                        "HSET h b 2.5",
                        "HPEXPIREAT h " + soon + " FIELDS 1 b",
                        "EXEC",
                        "HDEL h c"),
                log.subList(0, log.size() - 2));
        assertEquals(Set.of("HDEL h a", "HDEL h b"), Set.copyOf(log.subList(log.size() - 2, log.size())));
    }

    @ServerTest({"appendonly yes", "enable-debug-command yes"})
    void aStoredSortOverExpiringFieldsReplaysAsItRan(TestServer server, Cli cli) {
        cli.run("DEBUG SET-ACTIVE-EXPIRE 0", "RPUSH l 1 2", "HSET h1 f a", "HSET h2 f b", "HPEXPIRE h1 10 FIELDS 1 f");
        cli.run("SORT l GET h*->f STORE before");
        server.advanceMillis(11);
        cli.run("SORT l GET h*->f STORE after", "DEBUG LOADAOF");
        cli.expect("LRANGE before 0 -1", List.of("a", "b"));
        cli.expect("LRANGE after 0 -1", List.of("", "b"));
    }

    @ServerTest({"appendonly yes", "enable-debug-command yes"})
    void aReplayedPersistRevivesNoFieldThatHadExpired(TestServer server, Cli cli) {
        cli.run("DEBUG SET-ACTIVE-EXPIRE 0", "HSET h a 1 b 2", "HPEXPIRE h 10 FIELDS 1 a", "HEXPIRE h 9 FIELDS 1 b");
        server.advanceMillis(11);
        cli.run("HPERSIST h FIELDS 2 a b", "DEBUG LOADAOF");
        cli.expect("HMGET h a b", Cli.list(null, "2"));
    }

    @ServerTest({"notify-keyspace-events Egh", "enable-debug-command yes"})
    void readingTheLastFieldOnceItIsDueTellsOnlyOfTheKey(TestServer server, Cli cli, Cli listener) {
        cli.run("DEBUG SET-ACTIVE-EXPIRE 0", "HSET h a 1 b 2", "HPEXPIRE h 10 FIELDS 2 a b");
        listener.run("PSUBSCRIBE *");
        server.advanceMillis(11);
        cli.run("HGET h a", "HGET h b");
        listener.expectNext(List.of("pmessage", "*", "__keyevent@0__:hexpired", "h"));
        listener.expectNext(List.of("pmessage", "*", "__keyevent@0__:del", "h"));
    }

    @ServerTest({"appendonly yes", "notify-keyspace-events Egh", "enable-debug-command yes"})
    void settingAnExpiredLastFieldAnewKeepsTheKeyAndReplaysAlike(TestServer server, Cli cli, Cli listener) {
        cli.run("DEBUG SET-ACTIVE-EXPIRE 0", "HSETEX h PX 10 FIELDS 1 f old", "COPY h timed", "EXPIRE timed 100");
        listener.run("PSUBSCRIBE *");
        server.advanceMillis(11);
        cli.run("HSETEX h FNX KEEPTTL FIELDS 1 f new", "HSETEX timed FNX FIELDS 1 f new");
        listener.expectNext(List.of("pmessage", "*", "__keyevent@0__:hexpired", "h"));
        listener.expectNext(List.of("pmessage", "*", "__keyevent@0__:hset", "h"));
        cli.expect("HTTL h FIELDS 1 f", List.of(-1L));
        String digest = cli.call("DEBUG DIGEST").text();
        cli.run("DEBUG LOADAOF");
        cli.expect("DEBUG DIGEST", digest);
    }

    private static List<String> readLog(TestServer server) throws IOException {
        InputStream in = new ByteArrayInputStream(server.loggedCommands().getBytes(ISO_8859_1));
        List<String> commands = new ArrayList<>();
        while (in.available() > 0) {
            commands.add(String.join(" ", Reply.read(in).texts()));
        }
        return commands;
    }
}

package dev.tazza.command.connection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.Locale;

class MonitorCommandTest {
    @ServerTest
    void aLineGivesTimeDatabaseOriginAndQuotedWords(TestServer server, Cli monitor, Cli cli) {
        cli.run("SELECT 2");
        monitor.run("MONITOR");
        cli.run("SET k \"a\\r\\n\\xff\"");
        String time = String.format(Locale.ROOT, "%d.%03d000", server.nowMillis() / 1000, server.nowMillis() % 1000);
        monitor.expectNext(time + " [2 127.0.0.1:" + cli.socket().getLocalPort() + "] \"SET\" \"k\" \"a\\r\\n\\xff\"");
    }

    @ServerTest
    void commandsAppearOnceAndAsTheyRun(Cli monitor, Cli cli, Cli waiter) {
        monitor.run("MONITOR");
        waiter.send("BLPOP q 0");
        expectShown(monitor, "BLPOP q 0");
        cli.run("CLIENT LIST", "MULTI", "RPUSH q x", "EXEC", "PING");
        expectShown(monitor, "MULTI", "RPUSH q x", "EXEC", "PING");
    }

    @ServerTest
    void secretsAreHiddenEvenInCommandsThatFail(Cli monitor, Cli cli) {
        monitor.run("MONITOR");
        cli.call("AUTH name word");
        cli.call("HELLO 9 AUTH name word SETNAME app");
        expectShown(monitor, "AUTH (redacted) (redacted)", "HELLO 9 AUTH (redacted) (redacted) SETNAME app");
    }

    @ServerTest
    void theCredentialsOfAMigrationAreHidden(TestServer server, Cli monitor, Cli cli) {
        String migrate = "MIGRATE 127.0.0.1 " + server.port() + " missing 0 1000 ";
        monitor.run("MONITOR");
        cli.run(migrate + "AUTH word", migrate + "AUTH2 name word COPY");
        expectShown(monitor, migrate + "AUTH (redacted)", migrate + "AUTH2 (redacted) (redacted) COPY");
    }

    @ServerTest
    void aScriptComesBeforeItsCommands(Cli monitor, Cli cli) {
        String script = "EVAL \"return redis.call('ping')\" 0";
        monitor.run("MONITOR");
        cli.run(script);
        expectShown(monitor, script);
        assertTrue(monitor.read().text().endsWith(" [0 lua] \"ping\""));
    }

    @ServerTest
    void aMonitorTouchesNoKeysUntilItResets(Cli monitor) {
        monitor.run("MONITOR");
        monitor.expectError("GET k", "ERR Replica can't interact with the keyspace");
        monitor.expect("RESET", "RESET");
        monitor.expect("GET k", null);
        monitor.expect("PING", "PONG");
    }

    private static void expectShown(Cli monitor, String... commands) {
        for (String command : commands) {
            String line = monitor.read().text();
            assertEquals(Cli.words(command), Cli.words(line.substring(line.indexOf("] ") + 2)));
        }
    }
}

package dev.tazza.command.connection;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;

class ConnectionCommandsTest {
    @ServerTest
    void answersPingAndEcho(Cli cli) {
        cli.expect("PING", "PONG");
        cli.expect("PING hello", "hello");
        cli.expectError("PING a b", "ERR wrong number of arguments for 'ping' command");
        cli.expect("ECHO \"a\\r\\nb\"", "a\r\nb");
    }

    @ServerTest
    void databasesAreApart(Cli cli) {
        cli.run("SET k zero", "SELECT 15");
        cli.expect("GET k", null);
        cli.expectError("SELECT 16", "ERR DB index is out of range");
        cli.expectError("SELECT one", "ERR value is not an integer");
        cli.run("SELECT 0");
        cli.expect("GET k", "zero");
    }

    @ServerTest
    void helloSwitchesTheProtocol(Cli cli) {
        long id = cli.call("CLIENT ID").integer();
        cli.expect(
                "HELLO 3 SETNAME app",
                list(
                        "server",
                        "redis",
                        "version",
                        "8.8.0",
                        "proto",
                        3,
                        "id",
                        id,
                        "mode",
                        "standalone",
                        "role",
                        "master",
                        "modules",
                        cli.call("MODULE LIST").plain()));
        assertEquals('%', cli.call("HELLO").type());
        cli.expect("CLIENT GETNAME", "app");
        assertEquals('*', cli.call("HELLO 2").type());
    }

    @ServerTest
    void aFailedHelloChangesNothing(Cli cli) {
        cli.expectError("HELLO 4", "NOPROTO");
        cli.expectError("HELLO three", "ERR Protocol version is not an integer");
        cli.expectError("HELLO 3 SETNAME app LOUD", "ERR Syntax error in HELLO option 'LOUD'");
        cli.expectError("HELLO 3 SETNAME 'a b'", "ERR Client names cannot contain spaces");
        assertEquals(new Reply('$', null, null), cli.call("CLIENT GETNAME"));
    }

    @ServerTest
    void resetRestoresANewConnection(Cli cli) {
        cli.run("SET k zero", "HELLO 3 SETNAME app", "SELECT 1");
        cli.send("CLIENT REPLY OFF");
        cli.expect("RESET", "RESET");
        cli.expect("GET k", "zero");
        assertEquals(new Reply('$', null, null), cli.call("CLIENT GETNAME"));
    }

    @ServerTest("requirepass secret")
    void helloSignsInAndResetSignsOut(Cli cli) {
        cli.expectError("HELLO 3", "NOAUTH HELLO must be called");
        cli.expectError("HELLO 3 AUTH default wrong SETNAME app", "WRONGPASS");
        cli.expectError("HELLO 3 AUTH default secret LOUD", "ERR Syntax error in HELLO option");
        cli.expectError("PING", "NOAUTH");
        assertEquals('%', cli.call("HELLO 3 AUTH default secret").type());
        cli.expect("CLIENT GETNAME", null);
        cli.expect("RESET", "RESET");
        cli.expectError("PING", "NOAUTH");
    }

    @ServerTest
    void nothingRunsAfterQuit(Cli cli, Cli other) {
        cli.sendRaw("QUIT\r\nSET k v\r\n");
        cli.expectNext("OK");
        cli.expectClosed();
        other.expect("GET k", null);
    }

    @ServerTest
    void repliesCanBeSkippedOrTurnedOff(Cli cli) {
        cli.sendRaw("CLIENT REPLY SKIP\r\nECHO dropped\r\nECHO kept\r\n");
        cli.expectNext("kept");
        cli.sendRaw("CLIENT REPLY OFF\r\nSET k v\r\nNOSUCH\r\nCLIENT REPLY ON\r\n");
        cli.expectNext("OK");
        cli.expect("GET k", "v");
    }
}

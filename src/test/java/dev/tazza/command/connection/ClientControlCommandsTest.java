package dev.tazza.command.connection;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;

class ClientControlCommandsTest {
    @ServerTest
    void theLineShowsTheStateOfAConnection(TestServer server, Cli cli, Cli admin) {
        long id = cli.call("CLIENT ID").integer();
        cli.run("HELLO 3 SETNAME app", "CLIENT SETINFO LIB-NAME lib", "CLIENT NO-TOUCH ON", "CLIENT TRACKING ON BCAST");
        cli.run("SELECT 2", "PSUBSCRIBE p", "WATCH a b", "MULTI", "PING");
        server.advanceMillis(5000);
        String line = admin.call("CLIENT LIST ID " + id + " 999").text();
        assertLinesMatch(
                List.of(
                        "id=" + id + " addr=\\S+:" + cli.socket().getLocalPort() + " laddr=\\S+:" + server.port()
                                + " fd=\\S+ name=app age=5 idle=5 flags=PxtBT db=2 sub=0 psub=1 ssub=0 multi=1 watch=2"
                                + " qbuf=0 .*"
                                + " cmd=ping user=\\S+ redir=0 resp=3 lib-name=lib lib-ver= io-thread=\\d tot-net-in=316 tot-net-out=[1-9]\\d+ tot-cmds=9 .*"),
                line.lines().toList());
        // An idle client's buffers may shrink between the two calls.
        assertLinesMatch(
                List.of("id=" + id + " .*"),
                admin.call("CLIENT LIST TYPE pubsub").text().lines().toList());
        assertEquals(2, admin.call("CLIENT LIST").text().lines().count());
        admin.expectError("CLIENT LIST TYPE odd", "ERR Unknown client type 'odd'");
    }

    @ServerTest
    void killTakesThoseThatPassEveryFilter(TestServer server, Cli old, Cli subscriber, Cli admin) {
        old.run("PING");
        admin.run("PING");
        subscriber.run("SUBSCRIBE c");
        server.advanceMillis(10_000);
        Cli young = server.connect();
        young.run("PING");
        admin.expectError("CLIENT KILL TYPE normal ID 0", "ERR client-id should be greater than 0");
        admin.expectError("CLIENT KILL TYPE normal ID", "ERR syntax error");
        admin.expectError("CLIENT KILL USER nobody", "ERR No such user 'nobody'");
        admin.expect("CLIENT KILL TYPE normal MAXAGE 10", 1);
        old.expectClosed();
        admin.expect("CLIENT KILL SKIPME no", 3);
        List.of(subscriber, young, admin).forEach(Cli::expectClosed);
    }

    @ServerTest
    void killFindsTheConnectionsOfAUser(Cli cli, Cli admin) {
        admin.run("ACL SETUSER app on nopass");
        cli.run("AUTH app any");
        admin.expect("CLIENT KILL USER app", 1);
        cli.expectClosed();
    }

    @ServerTest
    void killTakesAnAddressAlone(Cli cli, Cli admin) {
        String address = cli.call("CLIENT INFO").text().split(" ", -1)[1].substring("addr=".length());
        admin.expect("CLIENT KILL " + address, "OK");
        cli.expectClosed();
        admin.expectError("CLIENT KILL " + address, "ERR No such client");
    }

    @ServerTest
    void aWritePauseHoldsWritersInOrderAndLetsReadersBy(Cli first, Cli second, Cli admin) {
        second.run("MULTI", "SET k second");
        admin.run("CLIENT PAUSE 1000 WRITE");
        first.send("SET k first");
        admin.awaitInfo("blocked_clients", 1);
        second.send("EXEC");
        admin.awaitInfo("blocked_clients", 2);
        admin.expect("GET k", null);
        admin.run("CLIENT UNPAUSE");
        first.expectNext("OK");
        second.expectNext(list("OK"));
        admin.expect("GET k", "second");
    }

    @ServerTest
    void aPauseKeepsExpiredKeysAndIsNeverShortened(TestServer server, Cli cli) {
        cli.run("SET k v", "PEXPIRE k 10", "CLIENT PAUSE 1000 WRITE", "CLIENT PAUSE 1 WRITE");
        server.advanceMillis(500);
        cli.expect("GET k", null);
        cli.expect("DBSIZE", 1);
        server.advanceMillis(501);
        cli.await("DBSIZE", 0);
    }

    @ServerTest
    void aFullPauseHoldsEvenReadsUntilItsTime(TestServer server, Cli cli, Cli monitor) {
        monitor.run("MONITOR");
        cli.run("CLIENT PAUSE 1000");
        cli.send("GET k");
        Await.until("the read to be held", () -> {
            String clients = monitor.call("CLIENT LIST").text();
            return clients.contains("flags=b");
        });
        server.advanceMillis(1001);
        cli.expectNext(null);
    }

    @ServerTest
    void unblockEndsAWaitEitherWay(Cli cli, Cli admin) {
        long id = cli.call("CLIENT ID").integer();
        admin.expect("CLIENT UNBLOCK " + id, 0);
        cli.send("BLPOP q 0");
        admin.await("CLIENT UNBLOCK " + id, 1);
        cli.expectNext(null);
        cli.send("BLPOP q 0");
        admin.await("CLIENT UNBLOCK " + id + " ERROR", 1);
        cli.expectNext("-UNBLOCKED client unblocked via CLIENT UNBLOCK");
        admin.expectError("CLIENT UNBLOCK 1 GENTLY", "ERR CLIENT UNBLOCK reason should be TIMEOUT or ERROR");
    }
}

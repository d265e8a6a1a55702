package dev.tazza.command.connection;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClientFiltersTest {
    private static final List<String> FILTERS = List.of("""
            NAME web|NOT-NAME web|NAME ''|NOT-NAME ''|DB 2|NOT-DB 2|DB 16|NOT-DB -1|DB x|FLAGS T|FLAGS Tx|FLAGS N|\
            NOT-FLAGS Tx|FLAGS z|NOT-FLAGS z|LIB-NAME lib|NOT-LIB-NAME lib|LIB-VER 1 DB 2|NOT-LIB-VER 1|CAPA r|\
            NOT-CAPA r|CAPA x|NOT-CAPA x|IP 127.0.0.1|IP 127.0.0|NOT-IP 127.0.0.1|TYPE primary|NOT-TYPE pubsub|\
            USER app|NOT-USER app|NOT-USER nobody|SKIPME yes|SKIPME maybe|IDLE 0|IDLE 999|MAXAGE 999|NOT-IDLE 1|\
            NAME web NAME job|NAME web DB|NOT-ID 0|NOT-ID 99998 99999 DB 2|ID 99998 99999 DB 2|NOT-ADDR x|NOT-LADDR x\
            """.split("\\|", -1));

    @Test
    void eachFilterChoosesWhatValkeysDoes(@TempDir Path directory) {
        try (TestServer tazza = new TestServer();
                ServerProcess valkey = ServerProcess.valkey(directory)) {
            Cli ours = populate(tazza.connect(), tazza.connect(), tazza.connect());
            Cli theirs = populate(valkey.connect(), valkey.connect(), valkey.connect());
            for (String filter : FILTERS) {
                assertEquals(chosen(theirs, filter), chosen(ours, filter), filter);
            }
        }
    }

    @ServerTest
    void killSparesTheCallerAndThoseThatAFilterExcludes(TestServer server, Cli idle, Cli busy, Cli cli) {
        idle.run("PING");
        server.advanceMillis(5000);
        busy.run("PING");
        cli.expect("CLIENT KILL NAME ''", 0);
        cli.expect("CLIENT KILL IDLE 5", 1);
        idle.expectClosed();
        cli.expect("CLIENT KILL NOT-ID " + busy.call("CLIENT ID").integer(), 0);
        cli.expect("CLIENT KILL IP 127.0.0.1", 1);
        busy.expectClosed();
    }

    @ServerTest
    void aReplicaRedirectsTheWritesOfAClientThatCanFollow(Cli cli) {
        try (TestServer primary = new TestServer()) {
            cli.run("REPLICAOF 127.0.0.1 " + primary.port());
            cli.expectError("SET k v", "READONLY");
            cli.run("CLIENT CAPA unknown redirect");
            cli.expectError("SET k v", "REDIRECT 127.0.0.1:" + primary.port());
        }
    }

    private static Cli populate(Cli admin, Cli web, Cli job) {
        admin.run("CLIENT SETNAME admin", "ACL SETUSER app on nopass +@all ~*");
        web.run("CLIENT SETNAME web", "SELECT 2", "CLIENT SETINFO LIB-NAME lib", "CLIENT SETINFO LIB-VER 1");
        web.run("CLIENT NO-TOUCH ON", "CLIENT CAPA redirect");
        job.run("AUTH app any", "CLIENT SETNAME job", "CLIENT NO-TOUCH ON", "MULTI");
        return admin;
    }

    /** The names of the clients, or the error. */
    private static List<String> chosen(Cli cli, String filter) {
        return cli.call("CLIENT LIST " + filter)
                .text()
                .lines()
                .map(line -> line.replaceFirst("^id=.* name=(\\S*) .*", "$1"))
                .sorted()
                .toList();
    }
}

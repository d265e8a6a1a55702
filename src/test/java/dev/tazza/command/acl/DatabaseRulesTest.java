package dev.tazza.command.acl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import java.util.List;

class DatabaseRulesTest {
    private static final String DENIED = "NOPERM No permissions to access database";

    @ServerTest
    void bindEveryWayOfReachingADatabase(Cli admin, Cli cli) {
        admin.run("SET secret 1", "ACL SETUSER u on nopass ~* &* +@all db=2,1");
        cli.run("AUTH u x", "PING");
        for (String line : List.of(
                "GET secret",
                "DBSIZE",
                "SCAN 0",
                "WATCH secret",
                "FLUSHDB",
                "MOVE secret 1",
                "COPY secret c DB 1",
                "EVAL 'return 1' 0")) {
            cli.expectError(line, DENIED);
        }
        cli.run("SELECT 1", "SET k v", "COPY k k DB 2", "SWAPDB 1 2");
        for (String line : List.of(
                "SELECT 0",
                "MOVE k 0",
                "COPY k c REPLACE DB 0",
                "COPY k c DB 2 DB 3",
                "SWAPDB 1 0",
                "SWAPDB 0 1",
                "FLUSHALL",
                "SYNC",
                "MONITOR")) {
            cli.expectError(line, DENIED);
        }
        cli.expectError("SELECT 99", "ERR DB index is out of range");
        cli.expectError(
                "EVAL \"redis.call('SELECT', 0)\" 0", "ERR ACL failure in script: No permissions to access database");
        admin.expect("ACL DRYRUN u SELECT 3", "User u has no permissions to access database 3");
        admin.expect("GET secret", "1");
        assertEquals("18", admin.info("acl_access_denied_db"));
    }

    @ServerTest
    void followAQueuedSelectAndAreCheckedAgainAtExec(Cli admin, Cli cli) {
        admin.run("ACL SETUSER u on nopass ~* +@all db=1");
        cli.run("AUTH u x", "MULTI", "SELECT 1", "SET k v");
        cli.expect("EXEC", List.of("OK", "OK"));
        cli.run("MULTI", "DEL k");
        admin.run("ACL SETUSER u db=0");
        assertTrue(cli.call("EXEC").toString().contains("no permission to access the database"));
        admin.run("SELECT 1");
        admin.expect("GET k", "v");
    }

    @ServerTest
    void areWrittenOnlyWhereTheyRestrict(Cli cli) {
        cli.run("ACL SETUSER a alldbs", "ACL SETUSER b DB=3,0,3 (resetdbs +get)");
        cli.expect(
                "ACL LIST",
                List.of(
                        "user a off sanitize-payload resetchannels -@all",
                        "user b off sanitize-payload resetchannels db=0,3 -@all (resetchannels resetdbs -@all +get)",
                        "user default on nopass sanitize-payload ~* &* +@all"));
        cli.expectError("ACL SETUSER b db=1,", "ERR Error in ACL SETUSER modifier 'db=1,': Syntax error");
        cli.expectError(
                "ACL SETUSER b db=-1", "ERR Error in ACL SETUSER modifier 'db=-1': The provided database ID is out");
    }
}

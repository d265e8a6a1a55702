package dev.tazza.command.sort;

import static dev.tazza.testing.Cli.list;

import dev.tazza.testing.Cli;
import dev.tazza.testing.EachEncoding;
import dev.tazza.testing.ServerTest;
import java.util.List;

class SortCommandsTest {
    @EachEncoding
    void ordersByNumberOrByBytes(Cli cli) {
        cli.run("RPUSH l 10 -inf 2.5 -0 0 9");
        cli.expect("SORT l", list("-inf", "-0", "0", "2.5", "9", "10"));
        cli.expect("SORT_RO l ALPHA DESC LIMIT 1 2", list("2.5", "10"));
        cli.expect("SORT l LIMIT 9223372036854775807 9223372036854775807", list());
        cli.run("RPUSH l 1e999");
        cli.expectError("SORT l", "ERR One or more scores can't be converted into double");
        cli.expectError("SORT_RO l STORE out", "ERR syntax error");
    }

    @EachEncoding
    void followsPatternsIntoStringsAndHashes(Cli cli) {
        cli.run("SADD s a b c", "MSET w:a 2 w:b 1 odd:a-> text", "HSET h:a name Ann", "HSET h:c name Cy");
        cli.expect("SORT s BY w:*", list("c", "b", "a"));
        cli.expect("SORT s BY h:*->name ALPHA GET # GET h:*->name", list("b", null, "a", "Ann", "c", "Cy"));
        cli.expect("SORT s ALPHA LIMIT 0 1 GET odd:*-> GET h:* GET constant", list("text", null, null));
    }

    @EachEncoding
    void keepsTheStoredOrderWhenToldNotToSort(Cli cli) {
        cli.run("RPUSH l c a d b", "ZADD z 1 c 2 a 3 d 4 b");
        for (String key : List.of("l", "z")) {
            cli.expect("SORT " + key + " BY nosort LIMIT 1 2", list("a", "d"));
            cli.expect("SORT " + key + " BY nosort DESC LIMIT 1 -1", list("d", "a", "c"));
        }
    }

    @EachEncoding
    void storesASetInAnOrderThatEveryServerAgreesOn(Cli cli) {
        cli.run("SADD s d b a c");
        for (String by : List.of("nosort", "missing:* ALPHA")) {
            cli.expect("SORT s BY " + by + " STORE out", 4);
            cli.expect("LRANGE out 0 -1", list("a", "b", "c", "d"));
        }
        cli.expect("SORT s ALPHA LIMIT 0 1 GET missing:* STORE s", 1);
        cli.expect("LRANGE s 0 -1", list(""));
        cli.expect("SORT missing STORE out", 0);
        cli.expect("EXISTS out", 0);
    }

    @ServerTest
    void keepsPatternsFromAUserWhoMayNotReadEveryKey(Cli cli) {
        cli.run("RPUSH l 2 1", "SET secret1 s", "ACL SETUSER narrow on nopass +@all ~l");
        cli.run("ACL SETUSER wide on nopass +@all %R~*", "AUTH narrow any");
        cli.expectError("SORT l BY secret*", "ERR BY option of SORT denied due to insufficient ACL permissions.");
        cli.expectError("SORT_RO l GET secret*", "ERR GET option of SORT denied due to insufficient ACL permissions.");
        cli.expectError("SORT l STORE secret1", "NOPERM");
        cli.expect("SORT l BY nosort", list("2", "1"));
        cli.run("AUTH wide any");
        cli.expect("SORT l GET secret*", list("s", null));
    }

    @EachEncoding
    void showsAScriptASetInOrder(Cli cli) {
        cli.run("SADD s d b a c");
        cli.expect("EVAL \"return redis.call('SORT', KEYS[1], 'BY', 'nosort')\" 1 s", list("a", "b", "c", "d"));
    }

    @ServerTest
    void namesItsSourceAndItsLastDestination(Cli cli) {
        cli.expect("COMMAND GETKEYS SORT l STORE first GET store LIMIT 0 1 STORE last", list("l", "last"));
        cli.expect("COMMAND GETKEYS SORT l STORE store DESC", list("l", "store"));
        cli.expect("COMMAND GETKEYS SORT_RO l STORE out", list("l"));
    }
}

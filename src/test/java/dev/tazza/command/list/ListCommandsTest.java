package dev.tazza.command.list;

import static dev.tazza.testing.Cli.list;

import dev.tazza.testing.Cli;
import dev.tazza.testing.EachEncoding;
import dev.tazza.testing.ServerTest;

class ListCommandsTest {
    @EachEncoding
    void pushesAndPopsAtBothEnds(Cli cli) {
        cli.expect("LPUSHX l a", 0);
        cli.expect("RPUSH l c 4", 2);
        cli.expect("LPUSH l b a", 4);
        cli.expect("RPUSHX l e", 5);
        cli.expect("LPOP l", "a");
        cli.expect("RPOP l 2", list("e", "4"));
        cli.expect("LPOP l 0", list());
        cli.expect("LPOP l 9223372036854775807", list("b", "c"));
        cli.expect("EXISTS l", 0);
        cli.expect("LPOP l", null);
        cli.expectError("LPOP l -1", "ERR value is out of range, must be positive");
        cli.expectError("RPOP l 1 1", "ERR wrong number of arguments for 'rpop' command");
    }

    @EachEncoding
    void readsByIndex(Cli cli) {
        cli.run("RPUSH l a b c d");
        cli.expect("LLEN l", 4);
        cli.expect("LINDEX l -1", "d");
        cli.expect("LINDEX l 4", null);
        cli.expect("LINDEX l -5", null);
        cli.expect("LRANGE l 1 -2", list("b", "c"));
        cli.expect("LRANGE l -9223372036854775808 9223372036854775807", list("a", "b", "c", "d"));
        cli.expect("LRANGE l 0 -5", list());
        cli.expect("LRANGE l 4 9", list());
    }

    @EachEncoding
    void findsPositions(Cli cli) {
        cli.run("RPUSH l a 1 b 1 c 1");
        cli.expect("LPOS l 1", 1);
        cli.expect("LPOS l 1 RANK -2", 3);
        cli.expect("LPOS l 1 RANK 2 COUNT 0", list(3, 5));
        cli.expect("LPOS l 1 COUNT 5 MAXLEN 4", list(1, 3));
        cli.expect("LPOS l 1 RANK 4", null);
        cli.expect("LPOS missing 1 COUNT 1", list());
        cli.expectError("LPOS l 1 RANK 0", "ERR RANK can't be zero");
        cli.expectError("LPOS l 1 COUNT", "ERR syntax error");
    }

    @EachEncoding
    void editsTheInside(Cli cli) {
        cli.run("RPUSH l x a x b x");
        cli.expect("LINSERT l AFTER b c", 6);
        cli.expect("LINSERT l before x first", 7);
        cli.expect("LINSERT l BEFORE nowhere y", -1);
        cli.expect("LREM l -2 x", 2);
        cli.expect("LSET l -1 last", "OK");
        cli.expect("LRANGE l 0 -1", list("first", "x", "a", "b", "last"));
        cli.expect("LTRIM l 1 -2", "OK");
        cli.expect("LRANGE l 0 -1", list("x", "a", "b"));
        cli.expectError("LSET l 3 y", "ERR index out of range");
        cli.expect("LTRIM l 2 1", "OK");
        cli.expectError("LSET l 0 y", "ERR no such key");
    }

    @EachEncoding
    void movesBetweenListsAndRotatesOne(Cli cli) {
        cli.run("RPUSH a 1 2 3", "SET text t");
        cli.expect("RPOPLPUSH a a", "3");
        cli.expect("LMOVE a b LEFT RIGHT", "3");
        cli.expect("LMOVE b b LEFT LEFT", "3");
        cli.expectError("LMOVE a text LEFT LEFT", "WRONGTYPE");
        cli.expect("LMOVE missing text LEFT LEFT", null);
        cli.expect("LMOVE b a RIGHT RIGHT", "3");
        cli.expect("LRANGE a 0 -1", list("1", "2", "3"));
        cli.expect("EXISTS b", 0);
    }

    @EachEncoding
    void popsFromTheFirstListThatExists(Cli cli) {
        cli.run("RPUSH b 1 2 3");
        cli.expect("LMPOP 2 a b RIGHT COUNT 2", list("b", list("3", "2")));
        cli.expect("LMPOP 1 a LEFT", null);
        cli.expectError("LMPOP 0 a LEFT", "ERR numkeys should be greater than 0");
        cli.expectError("LMPOP 9223372036854775807 a LEFT", "ERR syntax error");
        cli.expectError("LMPOP 1 b LEFT COUNT 0", "ERR count should be greater than 0");
        cli.expectError("LMPOP 1 b LEFT COUNT 1 COUNT 1", "ERR syntax error");
    }

    @ServerTest("list-max-listpack-size 4")
    void becomesAQuicklistAtTheLimitAndGoesBackAtHalf(Cli cli) {
        cli.run("RPUSH l a b c d");
        cli.expect("OBJECT ENCODING l", "listpack");
        cli.run("RPUSH l e", "RPOP l 2");
        cli.expect("OBJECT ENCODING l", "quicklist");
        cli.run("RPOP l");
        cli.expect("OBJECT ENCODING l", "listpack");
        cli.call("LSET l 0", "x".repeat(9000));
        cli.expect("OBJECT ENCODING l", "quicklist");
        cli.run("LSET l 0 small");
        cli.expect("LRANGE l 0 -1", list("small", "b"));
    }
}

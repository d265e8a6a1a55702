package dev.tazza.command.hash;

import static dev.tazza.testing.Cli.list;

import dev.tazza.testing.Cli;
import dev.tazza.testing.EachEncoding;
import dev.tazza.testing.ServerTest;
import java.util.Set;

class HashCommandsTest {
    @EachEncoding
    void keepsTheFirstValue(Cli cli) {
        cli.expect("HSETNX h f one", 1);
        cli.expect("HSETNX h f two", 0);
        cli.expect("HGET h f", "one");
    }

    @EachEncoding
    void countsNewFieldsAndGoesWithTheLast(Cli cli) {
        cli.expect("HSET h a 1 b 2 a 3", 2);
        cli.expect("HMGET h a missing b", list("3", null, "2"));
        cli.expect("HDEL h a a b missing", 2);
        cli.expect("EXISTS h", 0);
    }

    @EachEncoding
    void changesNothingWhenAnIncrementFails(Cli cli) {
        cli.run("HSET h max 9223372036854775807 text x");
        cli.expectError("HINCRBY h max 1", "ERR increment or decrement would overflow");
        cli.expectError("HINCRBY h text 1", "ERR hash value is not an integer");
        cli.expectError("HINCRBYFLOAT h text 1", "ERR hash value is not a float");
        cli.expectError("HINCRBYFLOAT fresh f inf", "ERR value is NaN or Infinity");
        cli.expect("HMGET h max text", list("9223372036854775807", "x"));
        cli.expect("EXISTS fresh", 0);
    }

    @ServerTest({"hash-max-listpack-entries 2", "hash-max-listpack-value 3"})
    void leavesTheListpackAtEitherThreshold(Cli cli) {
        cli.run("HSET many a 1 b 2", "HSET long a 999");
        cli.expect("OBJECT ENCODING many", "listpack");
        cli.expect("OBJECT ENCODING long", "listpack");
        cli.run("HSET many c 3", "HDEL many a b", "HINCRBY long a 1");
        cli.expect("OBJECT ENCODING many", "hashtable");
        cli.expect("OBJECT ENCODING long", "hashtable");
    }

    @ServerTest
    void showsOnlyAListpack(Cli cli) {
        cli.run("HSET small a 1", "HSET large a " + "x".repeat(65));
        cli.expect("DEBUG LISTPACK small", "Listpack structure printed on stdout");
        cli.expectError("DEBUG LISTPACK large", "ERR Not a listpack");
        cli.expectError("DEBUG LISTPACK missing", "ERR no such key");
    }

    @EachEncoding
    void scansAndPicks(Cli cli) {
        cli.run("HSET h apple 1 pear 2");
        cli.expect("HSCAN h 0 MATCH a*", list("0", list("apple", "1")));
        cli.expect("HSCAN h 0 MATCH p* NOVALUES", list("0", list("pear")));
        cli.expect("HRANDFIELD h 5", Set.of("apple", "pear"));
        cli.run("HDEL h pear", "HELLO 3");
        cli.expect("HRANDFIELD h -2 WITHVALUES", list(list("apple", "1"), list("apple", "1")));
    }
}

package dev.tazza.command.set;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.EachEncoding;
import dev.tazza.testing.ServerTest;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

class SetCommandsTest {
    @EachEncoding
    void addsAndRemoves(Cli cli) {
        cli.expect("SADD s 1 2 2 a", 3);
        cli.expect("SMISMEMBER s 1 01 a", list(1, 0, 1));
        cli.expect("SREM s 2 b", 1);
        cli.expect("SMEMBERS s", Set.of("1", "a"));
        cli.expect("SSCAN s 0 MATCH a*", list("0", list("a")));
        cli.expect("SREM s 1 a", 2);
        cli.expect("EXISTS s", 0);
        cli.expect("SCARD s", 0);
    }

    @EachEncoding
    void movesAMember(Cli cli) {
        cli.run("SADD a 1 x", "SET text t");
        cli.expect("SMOVE a b y", 0);
        cli.expect("EXISTS b", 0);
        cli.expect("SMOVE a a x", 1);
        cli.expectError("SMOVE a text x", "WRONGTYPE");
        cli.expect("SMOVE a b x", 1);
        cli.expect("SMOVE a b 1", 1);
        cli.expect("SMOVE a text 1", 0);
        cli.expect("SMEMBERS b", Set.of("1", "x"));
    }

    @EachEncoding
    void combinesSets(Cli cli) {
        cli.run("SADD a 1 2 3 x", "SADD b 2 3 4", "SADD c 3 x", "SET text t EX 100");
        cli.expect("SUNION b missing c", Set.of("2", "3", "4", "x"));
        cli.expect("SINTER a b a", Set.of("2", "3"));
        cli.expect("SINTER a missing", list());
        cli.expect("SDIFF a b c", list("1"));
        cli.expect("SDIFF a a", list());
        cli.expect("SINTERCARD 2 a b", 2);
        cli.expect("SINTERCARD 2 a b LIMIT 1", 1);
        cli.expectError("SINTER missing text", "WRONGTYPE");
        cli.expect("SINTERSTORE text a c", 2);
        cli.expect("TTL text", -1);
        cli.expect("SDIFFSTORE a a b", 2);
        cli.expect("SMEMBERS a", Set.of("1", "x"));
        cli.expect("SUNIONSTORE a missing", 0);
        cli.expect("EXISTS a", 0);
    }

    @ServerTest
    void subtractsManySmallSetsFromALargeOne(Cli cli) {
        cli.call("SADD large", IntStream.range(0, 30).boxed().toArray());
        IntStream.range(0, 28).forEach(i -> cli.call("SADD", "one" + i, i));
        Object[] keys = IntStream.range(0, 28).mapToObj(i -> "one" + i).toArray();
        assertEquals(list("28", "29"), cli.call("SDIFF large", keys).plain());
    }

    @EachEncoding
    void popsEachMemberOnce(Cli cli) {
        cli.call("SADD s", IntStream.range(0, 100).boxed().toArray());
        Set<Object> popped = new HashSet<>(List.of(cli.call("SPOP s").plain()));
        for (int count : new int[] {0, 9, 85, 100}) {
            popped.addAll((List<?>) cli.call("SPOP s", count).plain());
            cli.expect("SCARD s", 100 - popped.size());
        }
        assertEquals(100, popped.size());
        cli.expect("SPOP s", null);
        cli.expectError("SPOP s -1", "ERR value is out of range, must be positive");
    }

    @EachEncoding
    void samplesWithAndWithoutRepeats(Cli cli) {
        cli.call("SADD s", IntStream.range(0, 30).mapToObj(i -> "m" + i).toArray());
        for (int count : new int[] {0, 1, 9, 11, 29, 30, 31}) {
            List<?> sample = (List<?>) cli.call("SRANDMEMBER s", count).plain();
            assertEquals(Math.min(count, 30), sample.size());
            assertEquals(sample.size(), Set.copyOf(sample).size());
        }
        assertEquals(100, ((List<?>) cli.call("SRANDMEMBER s -100").plain()).size());
        cli.expectError("SRANDMEMBER s -9223372036854775807", "ERR value is out of range");
        cli.expect("SRANDMEMBER missing -5", list());
    }

    @ServerTest("client-output-buffer-limit normal 1mb 0 0")
    void aHugeSampleIsCutOffByTheOutputLimit(Cli cli, Cli greedy) {
        cli.run("SADD s member");
        greedy.send("SRANDMEMBER s -2000000000");
        greedy.expectClosed();
        cli.expect("SCARD s", 1);
    }

    @ServerTest({"set-max-intset-entries 3", "set-max-listpack-entries 4", "set-max-listpack-value 5"})
    void changesEncodingAtEachThreshold(Cli cli) {
        cli.run("SADD numbers 1 2 3", "SADD numbers 3", "SADD words 1 2", "SADD words a b");
        cli.expect("OBJECT ENCODING numbers", "intset");
        cli.expect("OBJECT ENCODING words", "listpack");
        cli.run("SADD numbers 4", "SADD words c", "SADD long abcdef", "SADD wide 123456", "SADD wide a");
        for (String key : List.of("numbers", "words", "long", "wide")) {
            cli.expect("OBJECT ENCODING " + key, "hashtable");
        }
        cli.run("SINTERSTORE common numbers words");
        cli.expect("OBJECT ENCODING common", "intset");
    }
}

package dev.tazza.command.sortedset;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.EachEncoding;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

class SortedSetCommandsTest {
    @EachEncoding
    void aLexicalRangeOverUnequalScoresIsAlwaysTheSame(Cli cli) {
        for (int attempt = 0; attempt < 50; attempt++) {
            cli.run("DEL z", "ZADD z 1 a 2 x 3 b 4 c 5 d 6 e 7 f 8 y");
            cli.expect("ZREMRANGEBYLEX z - (m", 1);
        }
    }

    @EachEncoding
    void addsOnlyWhereTheConditionsHold(Cli cli) {
        cli.expect("ZADD z XX 1 a", 0);
        cli.expect("EXISTS z", 0);
        cli.expect("ZADD z 1 a 2 b", 2);
        cli.expect("ZADD z NX 9 a 3 c", 1);
        cli.expect("ZADD z GT CH 0 a 5 b 4 d", 2);
        cli.expect("ZADD z LT INCR 1 a", null);
        cli.expect("ZADD z XX INCR 0.5 a", "1.5");
        cli.expect("ZRANGE z 0 -1 WITHSCORES", list("a", "1.5", "c", "3", "d", "4", "b", "5"));
    }

    @EachEncoding
    void changesNothingOnABadScore(Cli cli) {
        cli.run("ZADD z inf a");
        cli.expectError("ZADD z 1 b 2 c nan d", "ERR value is not a valid float");
        cli.expectError("ZINCRBY z -inf a", "ERR resulting score is not a number");
        cli.expect("ZRANGE z 0 -1 WITHSCORES", list("a", "inf"));
    }

    @EachEncoding
    void givesARankWithItsScore(Cli cli) {
        cli.run("ZADD z 1 a 2.5 b 3 c");
        cli.expect("ZRANK z b WITHSCORE", list(1, "2.5"));
        cli.expect("ZREVRANK z a WITHSCORE", list(2, "1"));
        assertEquals('*', cli.call("ZRANK z missing WITHSCORE").type());
        assertEquals('$', cli.call("ZRANK z missing").type());
        cli.expectError("ZRANK z a WITHSCORES", "ERR syntax error");
        cli.expectError("ZRANK z a WITHSCORE x", "ERR wrong number of arguments for 'zrank'");
    }

    @EachEncoding
    void limitsRangesFromEitherEnd(Cli cli) {
        cli.run("ZADD z 1 a 2 b 3 c 4 d 5 e");
        cli.expect("ZRANGE z (1 5 BYSCORE LIMIT 1 2", list("c", "d"));
        cli.expect("ZRANGE z (5 -inf BYSCORE REV LIMIT 1 -1", list("c", "b", "a"));
        cli.expect("ZRANGEBYSCORE z -inf +inf LIMIT -1 2", list());
        cli.expect("ZRANGE z -9223372036854775808 9223372036854775807 REV", list("e", "d", "c", "b", "a"));
        cli.expect("ZREMRANGEBYSCORE z -inf +inf", 5);
        cli.expect("EXISTS z", 0);
    }

    @ServerTest({"zset-max-listpack-entries 2", "zset-max-listpack-value 3"})
    void leavesTheListpackAtEitherThreshold(Cli cli) {
        cli.run("ZADD many 1 a 2 b", "ZADD many 3 b", "ZADD long 1 abc");
        cli.expect("OBJECT ENCODING many", "listpack");
        cli.expect("OBJECT ENCODING long", "listpack");
        cli.run("ZADD many 3 c", "ZADD long 1 abcd", "ZREM many a b", "ZUNIONSTORE small 1 many");
        cli.expect("OBJECT ENCODING many", "skiplist");
        cli.expect("OBJECT ENCODING long", "skiplist");
        cli.expect("OBJECT ENCODING small", "listpack");
    }

    @EachEncoding
    void combinesAKeyWithItselfAndIntoItself(Cli cli) {
        cli.run("ZADD z 1 10 2 20", "PEXPIRE z 5000");
        cli.expect("ZINTERSTORE z 10 z z z z z z z z z z", 2);
        cli.expect("ZRANGE z 0 -1 WITHSCORES", list("10", "10", "20", "20"));
        cli.expect("PTTL z", -1);
        cli.expect("ZDIFFSTORE z 2 z z", 0);
        cli.expect("EXISTS z", 0);
    }

    @EachEncoding
    void subtractsManySmallSets(Cli cli) {
        IntStream.range(0, 50).forEach(i -> cli.run("ZADD all " + i + " m" + i, "ZADD one" + i + " 0 m" + i));
        String others = IntStream.range(1, 49).mapToObj(i -> "one" + i).collect(Collectors.joining(" "));
        cli.expect("ZDIFF 49 all " + others + " WITHSCORES", list("m0", "0", "m49", "49"));
    }

    @EachEncoding
    void picksEveryMemberAboutAsOften(Cli cli) {
        IntStream.range(0, 10).forEach(i -> cli.run("ZADD z " + i + " m" + i));
        for (int count : new int[] {-5, 2, 8}) {
            Map<String, Integer> tally = new HashMap<>();
            for (int round = 0; round < 2000 / Math.abs(count); round++) {
                List<String> picked = cli.call("ZRANDMEMBER z " + count).texts();
                assertEquals(
                        Math.abs(count),
                        count < 0 ? picked.size() : Set.copyOf(picked).size());
                picked.forEach(member -> tally.merge(member, 1, Integer::sum));
            }
            // Each is expected 200 times, and these bounds lie more than seven deviations away.
            assertEquals(
                    10,
                    tally.values().stream()
                            .filter(times -> times > 100 && times < 320)
                            .count(),
                    tally::toString);
        }
    }

    @ServerTest("client-output-buffer-limit normal 100000 0 0")
    void cutsOffEndlessPicks(Cli greedy, Cli other) {
        greedy.run("ZADD z 1 a");
        greedy.expectError("ZRANDMEMBER z -9223372036854775807 WITHSCORES", "ERR value is out of range");
        greedy.send("ZRANDMEMBER z -1000000000");
        greedy.expectClosed();
        other.expect("ZCARD z", 1);
    }

    @EachEncoding
    void servesWaitersInOrderOfArrival(Cli first, Cli second, Cli writer) {
        first.send("BZPOPMAX other z 0");
        writer.awaitInfo("blocked_clients", 1);
        second.send("BZMPOP 0 1 z MIN COUNT 5");
        writer.awaitInfo("blocked_clients", 2);
        writer.run("SET z text", "DEL z", "ZADD z 1 a 2 b 3 c");
        first.expectNext(list("z", "c", "3"));
        second.expectNext(list("z", list(list("a", "1"), list("b", "2"))));
        writer.expect("EXISTS z", 0);
    }

    @ServerTest
    void givesUpWaitingAtTheTimeout(TestServer server, Cli waiter, Cli other) {
        waiter.send("BZPOPMIN z 0.05");
        other.awaitInfo("blocked_clients", 1);
        server.advanceMillis(100);
        waiter.expectNext(null);
    }
}

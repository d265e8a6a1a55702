package dev.tazza.command.array;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.persistence.Datasets;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import java.util.List;
import java.util.SplittableRandom;

/** What the comparison with Redis does not reach. */
class ArrayCommandsTest {
    @ServerTest({"appendonly yes", "aof-use-rdb-preamble no"})
    void elementsAndCursorOutliveEveryKindOfFile(Cli cli) {
        Datasets.add(cli, "ARSET a 5", 20_000, i -> List.of("element-" + i));
        cli.run(
                "ARSET a 18446744073709551614 last",
                "ARSEEK a 7",
                "ARSET full 0 x",
                "ARSEEK full 18446744073709551615");
        String digest = cli.call("DEBUG DIGEST").text();
        Datasets.rewriteLog(cli);
        for (String reload : List.of("DEBUG LOADAOF", "DEBUG RELOAD")) {
            cli.run(reload);
            cli.expect("DEBUG DIGEST", digest);
            cli.expect("ARNEXT a", 7);
            cli.expect("ARNEXT full", null);
        }
        cli.run("ARDEL a 18446744073709551614", "ARSET a 18446744073709551613 last");
        assertNotEquals(digest, cli.call("DEBUG DIGEST").text());
    }

    @ServerTest("notify-keyspace-events Ea")
    void writesAreAnnouncedInTheirOwnClass(Cli cli, Cli listener) {
        listener.run("PSUBSCRIBE __keyevent@0__:*");
        cli.run("SET s v", "ARSET a 0 x", "ARDEL a 5", "ARRING a 3 y", "ARDELRANGE a 0 9");
        for (String event : List.of("arset", "arring", "ardelrange")) {
            listener.expectNext(list("pmessage", "__keyevent@0__:*", "__keyevent@0__:" + event, "a"));
        }
        cli.expect("EXISTS a", 0);
    }

    @ServerTest
    void theCategoryGrantsTheCommands(Cli cli) {
        assertEquals(18, cli.call("ACL CAT array").items().size());
        cli.run("ACL SETUSER u on nopass ~* +@array", "AUTH u any", "ARSET a 0 x");
        cli.expectError("GET a", "NOPERM");
    }

    @ServerTest
    void memoryFollowsElementsAndNotHoles(Cli cli) {
        cli.run("ARMSET sparse 0 a 1000000000000 b");
        Datasets.add(cli, "ARSET dense 0", 10_000, i -> List.of("ten bytes."));
        assertTrue(cli.call("MEMORY USAGE sparse").integer() < 1000);
        long dense = cli.call("MEMORY USAGE dense").integer();
        assertTrue(dense > 100_000 && dense < 200_000, dense + " bytes");
    }

    @ServerTest
    void anOutsizedSearchIsRefusedWithoutHalfAReply(Cli cli) {
        cli.call("ARSET a 0 a", "a".repeat(1 << 20));
        cli.expectError("ARGREP a - + RE ^a$|(a{250}){10}b", "ERR the predicates are too complex");
        cli.expectError("ARGREP a - + GLOB *" + "a".repeat(1000) + "b", "ERR the predicates are too complex");
        cli.expectError("ARGREP a - + RE ((a{255}){255}){255}", "ERR regular expression is too complex");
        cli.expectError("ARGREP a - +" + " RE (a{250}){10}".repeat(30), "ERR regular expressions are too complex");
        cli.expect("ARGREP a - + RE ^(a+)+b$ MATCH " + "a".repeat(100_000) + "b", list());
    }

    @ServerTest
    void anyExpressionGetsMatchesOrAReason(Cli cli) {
        List<String> tokens = List.of(
                "( ) (?: (?i) (?i: (?# [ ] [^ [:alpha:] [: {2} {0} {,3} {1,} {200} { } * + ? | ^ $ . - , a z 1 \\ \\b \\W \\Q \\E \\x \\x{ \u00ff"
                        .split(" "));
        cli.run("ARSET a 0 a az1 \"\" \"\\xff-\"");
        SplittableRandom random = new SplittableRandom(1);
        for (int run = 0; run < 5000; run++) {
            StringBuilder expression = new StringBuilder();
            random.ints(random.nextInt(1, 8), 0, tokens.size()).forEach(i -> expression.append(tokens.get(i)));
            Reply reply = cli.call("ARGREP a - + RE", expression);
            assertTrue(!reply.isError() || reply.text().contains("regular expression"), expression + " gave " + reply);
        }
    }
}

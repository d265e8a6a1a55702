package dev.tazza.differential;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Reply;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComparisonTest {
    @Test
    void aFailureNamesItsSeedAndOnlyTheStepsThatMatter(@TempDir Path directory) {
        Rule neverThree = (redis, tazza) -> redis.integer() < 3;
        Workload workload =
                new Workload().addIntact(neverThree, "INCR n").addIntact(Rule.EXACT, "SET $key $value", "GET $key");
        DifferentialTest test = new DifferentialTest(workload) {};
        String report = assertThrows(AssertionError.class, () -> test.agreesWithRedis(2, false, directory))
                .getMessage();
        assertTrue(report.matches("(?s)Seed -?\\d+, shrunk to:\n(  INCR n\n){3}Disagreement on INCR n.*"), report);
    }

    @Test
    void looseRulesStillNoticeTypesCountsAndErrors() {
        Reply one = new Reply('$', "1", null);
        Reply two = new Reply('$', "2", null);
        assertTrue(Rule.UNORDERED.agrees(array(one, two), array(two, one)));
        assertFalse(Rule.UNORDERED.agrees(array(one, one, two), array(one, two, two)));
        assertFalse(Rule.UNORDERED_PAIRS.agrees(array(one, two), array(two, one)));
        assertFalse(Rule.SAME_SHAPE.agrees(array(one), array(new Reply(':', "1", null))));
        assertFalse(Rule.SAME_SHAPE.agrees(new Reply('-', "ERR a", null), new Reply('-', "ERR b", null)));
        assertFalse(Rule.within(10).agrees(new Reply(':', "-1", null), new Reply(':', "-2", null)));
    }

    private static Reply array(Reply... items) {
        return new Reply('*', null, List.of(items));
    }
}

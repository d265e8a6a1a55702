package dev.tazza.command.stream;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;
import java.util.Map;

class StreamCommandsTest {
    private static final String LARGEST = "18446744073709551615";

    /** The reply for an entry that {@link #fill} made. */
    static List<Object> entry(int number) {
        return list(number + "-0", list("n", Integer.toString(number)));
    }

    /** Gives the stream {@code s} entries 1-0, 2-0 and so on. */
    static void fill(Cli cli, int count) {
        for (int i = 1; i <= count; i++) {
            cli.run("XADD s " + i + " n " + i);
        }
    }

    @ServerTest
    void takesIdsFromTheClockAndNeverGoesBack(TestServer server, Cli cli) {
        long now = server.nowMillis();
        cli.expect("XADD s * a 1", now + "-0");
        cli.expect("XADD s * a 1", now + "-1");
        server.advanceMillis(-5);
        cli.expect("XADD s * a 1", now + "-2");
        cli.expect("XADD s " + now + "-* a 1", now + "-3");
        cli.expectError("XADD s " + now + "-3 a 1", "ERR The ID specified in XADD is equal or smaller");
        cli.expect("XADD zero 0-* a 1", "0-1");
    }

    @ServerTest
    void idsAreUnsigned(Cli cli) {
        cli.expect("XADD s 9999999999999-" + LARGEST + " a 1", "9999999999999-" + LARGEST);
        cli.expectError("XADD s 9999999999999-* a 1", "ERR The ID specified in XADD is equal or smaller");
        cli.expect("XADD s * a 1", "10000000000000-0");
        cli.expectError("XADD s 18446744073709551616 a 1", "ERR Invalid stream ID");
        cli.expectError("XADD s 28446744073709551616 a 1", "ERR Invalid stream ID");
        cli.expect("XADD s " + LARGEST + "-" + LARGEST + " a 1", LARGEST + "-" + LARGEST);
        cli.expectError("XADD s * a 1", "ERR The stream has exhausted the last possible ID");
    }

    @ServerTest
    void aRefusedAddLeavesNoKey(Cli cli) {
        cli.expectError("XADD s 0-0 a 1", "ERR The ID specified in XADD must be greater than 0-0");
        cli.expectError("XADD s * a 1 b", "ERR wrong number of arguments for 'xadd'");
        cli.expectError("XADD s MAXLEN 1 NOMKSTREAM", "ERR wrong number of arguments for 'xadd'");
        cli.expectError("XADD s MAXLEN 1 LIMIT 1 * a 1", "ERR syntax error, LIMIT cannot be used without the special");
        cli.expectError("XADD s MAXLEN 1 MINID 1 * a 1", "ERR syntax error, MAXLEN and MINID");
        cli.expect("XADD s NOMKSTREAM * a 1", null);
        cli.expectError("XINFO STREAM s", "ERR no such key");
    }

    @ServerTest("stream-node-max-entries 2")
    void listsRangesInBothDirections(Cli cli) {
        fill(cli, 5);
        cli.expect("XRANGE s (1 3", list(entry(2), entry(3)));
        cli.expect("XREVRANGE s + - COUNT 2", list(entry(5), entry(4)));
        cli.expect("XREVRANGE s (3-0 2", list(entry(2)));
        cli.expect("XRANGE s 4 2", list());
        cli.expect("XRANGE s - + COUNT 0", null);
        cli.expectError("XRANGE s - (0-0", "ERR invalid end ID");
        cli.expectError("XRANGE s (- +", "ERR Invalid stream ID");
    }

    @ServerTest("stream-node-max-entries 4")
    void trimsApproximatelyByWholeNodes(Cli cli) {
        fill(cli, 14);
        cli.expect("XTRIM s MAXLEN ~ 11", 0);
        cli.expect("XTRIM s MAXLEN ~ 1 LIMIT 7", 4);
        cli.expect("XTRIM s MINID ~ 11", 4);
        cli.expect("XTRIM s MINID 11", 2);
        cli.expect("XADD s MAXLEN 2 15 n 15", "15-0");
        cli.expect("XRANGE s - +", list(entry(14), entry(15)));
    }

    @ServerTest
    void deletesAllOrNothingAndKeepsAnEmptyStream(Cli cli) {
        fill(cli, 2);
        cli.expectError("XDEL s 1 x", "ERR Invalid stream ID");
        cli.expect("XDEL s 1 1 2 3", 2);
        Map<String, Reply> info = cli.call("XINFO STREAM s").fields();
        assertEquals(0, info.get("length").integer());
        assertEquals(2, info.get("entries-added").integer());
        assertEquals("2-0", info.get("max-deleted-entry-id").text());
        assertNull(info.get("first-entry").plain());
    }

    @ServerTest
    void setsTheLastIdNoLowerThanTheEntries(Cli cli) {
        fill(cli, 3);
        cli.expectError("XSETID s 2", "ERR The ID specified in XSETID is smaller than the target stream top item");
        cli.expectError("XSETID s 9 ENTRIESADDED 2", "ERR The entries_added specified in XSETID is smaller");
        cli.expect("XSETID s 9-4", "OK");
        cli.expect("XADD s 9-* a 1", "9-5");
    }

    @ServerTest
    void readsAfterAnId(Cli cli) {
        fill(cli, 3);
        cli.expect("XREAD COUNT 1 STREAMS none s 0 1", list(list("s", list(entry(2)))));
        cli.expect("XREAD STREAMS s +", list(list("s", list(entry(3)))));
        cli.expect("XREAD STREAMS s $", null);
        cli.expectError("XREAD STREAMS s t 0", "ERR Unbalanced 'xread' list of streams");
    }
}

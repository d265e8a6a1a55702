package dev.tazza.differential;

import dev.tazza.testing.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

public class StreamWorkloadTest extends DifferentialTest {
    /** What depends on the clock, or on how a radix tree is built. */
    private static final Set<String> UNCOMPARED_FIELDS =
            Set.of("radix-tree-nodes", "idle", "inactive", "seen-time", "active-time");

    private static final Rule TIMELESS =
            (expected, actual) -> timeless(expected).equals(timeless(actual));

    StreamWorkloadTest() {
        super(workload());
    }

    /** Idle times are either none or weeks, so the servers' clocks need not agree. */
    public static Workload workload() {
        return new Workload()
                .define("stream", "s1 | s2")
                .define("sequence", "0..9 | 0..30")
                .define("id", "5-$sequence | 5-$sequence | 5-$sequence | <4..6 | 0-0 | 05-+1>")
                .define("bound", "$id | ($id | <- | + | (- | (18446744073709551615-18446744073709551615>")
                .define("range", "- + | $bound + | $bound $bound")
                .define("group", "g | g | g | h")
                .define("consumer", "ann | anna | bob")
                .define("pairs", "a $value | a $value | {<a | b | 1> $value}")
                .define("threshold", "MAXLEN [= | ~] 0..20 | MINID [= | ~] $id | MAXLEN ~ 0..9 LIMIT 0..7")
                .define("idle", "0 | 0 | 1000000000")
                .define("policy", "KEEPREF | DELREF | ACKED")
                .define("ids", "IDS <1 $id | 2 $id $id | 4 $id $id $id $id | 0..3 {$id}>")
                .define("idempotence", "IDMP $consumer 1..4 | IDMPAUTO $consumer")
                .add(
                        "XADD $stream 5-* $pairs ; XADD $stream 5-* $pairs ; XADD $stream 5-* $pairs",
                        "XADD $stream [NOMKSTREAM] [$policy] [$threshold] <5-* | 5-$sequence> $pairs",
                        "XTRIM $stream $threshold [$policy] | XDEL $stream {$id} | XLEN $stream",
                        "<XRANGE $stream $range | XREVRANGE $stream <+ | $bound> <- | $bound>> [COUNT -1..5]",
                        "XREAD [COUNT -1..3] STREAMS <$stream <$id | '$'> | $stream $stream $id $id>",
                        "XGROUP CREATE $stream $group <$id | 0 | '$'> [MKSTREAM] [ENTRIESREAD -2..9]",
                        "XGROUP SETID $stream $group <$id | '$' | -> [ENTRIESREAD -1..9] | XACK $stream $group {$id}",
                        "XREADGROUP GROUP $group $consumer [COUNT 0..4] [NOACK] STREAMS $stream <'>' | '>' | $id>",
                        "XREADGROUP GROUP $group $consumer COUNT 1..3 STREAMS $stream $stream '>' '>'",
                        "XDELEX $stream [$policy] $ids [$policy] | XACKDEL $stream $group [$policy] $ids",
                        "XNACK $stream $group <SILENT | FAIL | FATAL> $ids [RETRYCOUNT -1..3] [FORCE]",
                        "XCFGSET $stream [IDMP-DURATION <0..2 | 86400..86401>] [IDMP-MAXSIZE 0..2]",
                        "XPENDING $stream $group | XGROUP DELCONSUMER $stream $group $consumer",
                        "TYPE $stream | COPY $stream $stream REPLACE | XREAD STREAMS $stream +"
                                + " | <XGROUP DESTROY $stream $group | DEL $stream | XSETID $stream 5-$sequence>")
                .add(
                        TIMELESS,
                        "XPENDING $stream $group [IDLE $idle] $range 0..9 [$consumer]",
                        "XINFO STREAM $stream [FULL [COUNT 0..3]]",
                        "XINFO GROUPS $stream | XINFO CONSUMERS $stream $group",
                        "XGROUP CREATECONSUMER $stream $group $consumer"
                                + " | XSETID $stream 5-$sequence [ENTRIESADDED -1..40] [MAXDELETEDID $id]")
                .addIntact(
                        Rule.EXACT,
                        "XCLAIM $stream $group $consumer $idle {$id} [IDLE 2000000000 | TIME 7] [RETRYCOUNT -1..3]"
                                + " [FORCE] [JUSTID] [LASTID $id | LASTID x]",
                        "XAUTOCLAIM $stream $group $consumer $idle <- | $bound> [COUNT 0..3] [JUSTID]")
                .addIntact(
                        TIMELESS,
                        "XREADGROUP GROUP $group $consumer [COUNT 0..4] CLAIM <-1..0 | 0 | 1000000000> [NOACK]"
                                + " STREAMS $stream <'>' | '>' | $id>")
                // With its last ID far in the future, a stream numbers new entries without asking the clock.
                .addIntact(
                        Rule.EXACT,
                        "XADD once 9000000000000-* a 0 ; XADD once [$idempotence] $idempotence <* | * | 5-1> {<a | b> 1..2}")
                .add("XIDMPRECORD once $consumer 1..4 9000000000000-$sequence | XCFGSET once IDMP-MAXSIZE 2..3")
                .add(TIMELESS, "XINFO STREAM once")
                .addUnrepeatable("XADD timed [$threshold] * $pairs");
    }

    private static Reply timeless(Reply reply) {
        if (reply.items() == null) {
            return reply;
        }
        List<Reply> items = reply.items();
        boolean pendingEntry = items.size() >= 3
                && String.valueOf(items.get(0).text()).matches("\\d+-\\d+")
                && items.get(items.size() - 1).type() == ':';
        List<Reply> kept = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            boolean time = pendingEntry
                    ? i == items.size() - 2
                    : i > 0
                            && UNCOMPARED_FIELDS.contains(
                                    String.valueOf(items.get(i - 1).text()));
            if (!time) {
                kept.add(timeless(items.get(i)));
            }
        }
        return new Reply(reply.type(), null, kept);
    }
}

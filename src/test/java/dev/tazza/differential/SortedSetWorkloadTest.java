package dev.tazza.differential;

public class SortedSetWorkloadTest extends DifferentialTest {
    SortedSetWorkloadTest() {
        super(workload());
    }

    public static Workload workload() {
        return new Workload()
                .define("member", "<a | b | c | d | e | f | g | h> | 0..30 | 0..30 | $value")
                .define(
                        "score",
                        "-3..12 | -3..12 | -3..12 | <0.5 | -1.25 | 0.1 | 1e17 | inf | -inf | 4503599627370497>")
                .define("bound", "$score | ($score | -inf | +inf | $float")
                .define("name", "- | + | '[$member' | ($member")
                .define("window", "LIMIT <0..4 | 0..4 | 100> -1..4")
                .define("inputs", "1 $key | 2 $key $key | 2 $key $key | 3 $key $key $key | -1..3 {$key}")
                .define("weight", "-2..3 | 1..3 | 0.5 | inf")
                .define("scoring", "[WEIGHTS $weight $weight] [AGGREGATE <SUM | MIN | MAX | COUNT>]")
                .add(
                        "ZADD $key {$score $member}",
                        "ZADD $key {$score $member}",
                        "ZADD $key {$score $member}",
                        "ZADD $key [NX | XX] [GT | LT] [CH] {$score $member}",
                        "ZADD $key [NX | XX] [GT | LT] [CH] INCR $float $member",
                        "ZINCRBY $key $float $member",
                        "<ZREM | ZMSCORE> $key {$member}",
                        "ZSCORE $key $member",
                        "<ZRANK | ZREVRANK> $key $member [WITHSCORE]",
                        "<ZCARD | OBJECT ENCODING> $key",
                        "<ZRANGE | ZREVRANGE> $key $index $index [WITHSCORES]",
                        "ZRANGE $key $index $index [REV] [WITHSCORES] [$window]",
                        "ZRANGE $key $bound $bound BYSCORE [REV] [$window] [WITHSCORES]",
                        "<ZRANGEBYSCORE | ZREVRANGEBYSCORE> $key $bound $bound [WITHSCORES] [$window]",
                        "ZRANGESTORE $key $key <$index $index | $bound $bound BYSCORE [$window]> [REV]",
                        "<ZCOUNT | ZCOUNT | ZREMRANGEBYSCORE> $key $bound $bound",
                        "ZREMRANGEBYRANK $key $index $index",
                        "<ZPOPMIN | ZPOPMAX> $key [-1..3]",
                        "ZMPOP $inputs <MIN | MAX> [COUNT 0..3]",
                        "<ZUNION | ZINTER> $inputs $scoring [WITHSCORES]",
                        "<ZUNIONSTORE | ZINTERSTORE> $key $inputs $scoring",
                        "ZDIFF $inputs [WITHSCORES]",
                        "ZDIFFSTORE $key $inputs",
                        "ZINTERCARD $inputs [LIMIT -1..3]",
                        "<ZRANGEBYLEX | ZREVRANGEBYLEX> names $name $name [$window]",
                        "ZRANGE names $name $name BYLEX [REV] [$window]",
                        "<ZLEXCOUNT | ZLEXCOUNT | ZREMRANGEBYLEX> names $name $name",
                        "SET k6 $value | DEL {$key} | DEL k6 ; SADD k6 {$member}")
                // Ranges of names have a meaning only while all scores are equal.
                .addIntact(Rule.EXACT, "ZADD names {0 $member}", "ZADD names {0 $member}")
                .addIntact(
                        Rule.EXACT,
                        "ZADD k1 1 $member ; <BZPOPMIN | BZPOPMAX> $key k1 <0.01 | 0.01 | -1 | x>",
                        "ZADD k2 1 $member ; BZMPOP <0.01 | 0.01 | -1> 2 $key k2 <MIN | MAX> [COUNT 0..3]")
                .add(Rule.SAME_SHAPE, "ZRANDMEMBER $key [-8..8 [WITHSCORES]]")
                .addIntact(
                        Rule.scanned(Rule.UNORDERED_PAIRS),
                        "DEL whole ; ZADD whole {-9..9 $member} ; ZSCAN whole 0 COUNT 100000 [MATCH $pattern]");
    }
}

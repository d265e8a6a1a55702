package dev.tazza.differential;

/** Redis leaves the order of ties under BY with ALPHA open, and collates by its locale unless it stores. */
public class SortWorkloadTest extends DifferentialTest {
    SortWorkloadTest() {
        super(workload());
    }

    public static Workload workload() {
        return new Workload()
                .define("element", "0..9 | 0..9 | 0..9 | 0..9 | <-0 | 2.5 | inf | '1 '>")
                // Too long for a listpack: Redis's SORT turns a sorted set into a skiplist, and Tazza's leaves it be.
                .define("wide", random -> "1." + "0".repeat(70))
                .define("source", "list | set | ranked | missing | w1")
                .define("options", "[DESC] [LIMIT $index $index] [{GET <# | w* | 'h*->f' | fixed>}]")
                // Intact, since Redis 8.8 no longer takes an empty text for the number 0, and Tazza still does.
                .addIntact(
                        Rule.EXACT,
                        "<RPUSH list | SADD set> $element $element",
                        "ZADD ranked 0..5 $element 3 $wide",
                        "DEL <list | set | ranked | w0..9>",
                        "SET w0..9 <-5..5 | $decimal>",
                        "HSET h0..9 f -5..5")
                .addIntact(
                        Rule.EXACT,
                        "<SORT | SORT_RO> $source [BY <w* | 'h*->f'>] $options",
                        "SORT <list | ranked> BY nosort $options",
                        "SORT $source [BY nosort | BY w* | ALPHA] $options STORE out ; LRANGE out 0 -1",
                        "SORT_RO list <STORE out | LIMIT 1 | LIMIT a b | BY>");
    }
}

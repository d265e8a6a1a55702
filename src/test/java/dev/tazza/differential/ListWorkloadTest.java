package dev.tazza.differential;

public class ListWorkloadTest extends DifferentialTest {
    ListWorkloadTest() {
        super(workload());
    }

    public static Workload workload() {
        return new Workload()
                .define("side", "LEFT | RIGHT")
                // Redis cuts the index of an LSET on a listpack down to 32 bits.
                .define("place", "-8..8 | -8..8 | -100..100 | -2147483648 | 2147483647")
                .define("miss", "LSET spare $place $value | LINSERT spare <BEFORE | AFTER> $value $value")
                .define("few", "-3..4 | -3..4 | -300..300")
                .add(
                        "<LPUSH | RPUSH> $key {$value}",
                        "<LPUSH | RPUSH | LPUSHX | RPUSHX> $key {$value}",
                        "<LPOP | RPOP> $key [$int]",
                        "<LLEN | OBJECT ENCODING> $key",
                        "LINDEX $key $place",
                        "LRANGE $key $index $index",
                        "LPOS $key $value [RANK $few] [COUNT $int] [MAXLEN $int]",
                        "LSET $key <0 | -1> $value",
                        "LREM $key $few $value",
                        "LTRIM $key <0..2 | 0..2 | $index> <-3..-1 | -3..-1 | $index>",
                        "LMOVE $key $key $side $side",
                        "RPOPLPUSH $key $key",
                        "LMPOP <1 $key | 2 $key $key | 0..3 {$key}> $side [COUNT $int]",
                        "SET k6 $value | DEL k6 | DEL $key")
                .addIntact(
                        Rule.EXACT,
                        "RPUSH k1 a ; LINSERT k1 <BEFORE | AFTER> a $value",
                        // An edit that finds no place may still convert a list in Redis, so the list is not kept.
                        "RPUSH spare {$value} ; $miss ; $miss ; LRANGE spare 0 -1 ; DEL spare",
                        "RPUSH ready $value ; <BLPOP | BRPOP> $key ready <0 | 1.5 | -1 | never>",
                        "RPUSH ready {$value} ; BLMPOP 0 2 $key ready $side [COUNT 1..3]",
                        "RPUSH ready $value ; <BLMOVE ready $key $side $side | BRPOPLPUSH ready $key> 0");
    }
}

package dev.tazza.differential;

public class StringWorkloadTest extends DifferentialTest {
    StringWorkloadTest() {
        super(workload());
    }

    public static Workload workload() {
        return new Workload()
                .define("life", "$ttl | $ttl | $ttl | <0 | -1 | 9223372036854775807>")
                .define("moment", "4000000000000..4000000000003")
                .define("expiry", "EX $life | PX $life | EXAT $moment | PXAT $moment")
                .define(
                        "wide",
                        "1e4000 | -1e4000 | 1e4933 | 1e-4951 | 1e-30 | 0x1p-16445 | 1.1e4932 | 12345678901234567890123")
                .define("digest", "e6c632b61e964e1f | E6C632B61E964E1F | 575a0b1c44d8843f | 2d06800538d394c2")
                .define("comparison", "<IFEQ | IFNE> $value | <IFDEQ | IFDNE> $digest")
                .define("number", "$int | $int | $float | $wide")
                // Redis answers twice when GET meets a malformed digest.
                .addIntact(
                        Rule.EXACT,
                        "SET $key $value $comparison GET [$expiry | KEEPTTL | PXAT 1]",
                        "SET $key $value {NX | XX | GET | $comparison}")
                .add(
                        "SET $key $value <$comparison | IFDEQ e6c6> [$expiry | KEEPTTL | PXAT 1]",
                        "DELEX $key [$comparison | IFDNE e6c6] | DIGEST $key",
                        "MSETEX <1 $key $value | 2 $key $value $key $value | 0..3 {$key $value}> [NX | XX]"
                                + " [$expiry | KEEPTTL] [NX | GET | KEEPTTL]",
                        "INCREX $key [BYINT $int] [LBOUND $int] [UBOUND $int] [SATURATE]"
                                + " [$expiry [ENX] | PERSIST | PXAT 1]",
                        "INCREX $key BYFLOAT $number [LBOUND $number] [UBOUND $number] [SATURATE] [$expiry [ENX]]",
                        "SET $key $limit ; INCREX $key BYINT <$limit | -3..3> [<LBOUND | UBOUND> $limit] [SATURATE]",
                        "INCREX $key {BYINT 1 | BYFLOAT 1 | LBOUND 0 | SATURATE | ENX | PERSIST | $expiry}",
                        "SET $key $value",
                        "SET $key $int",
                        "SET $key $value [NX | XX] [GET] [$expiry | KEEPTTL]",
                        "SET $key $value {NX | XX | GET | KEEPTTL | PERSIST | $expiry}",
                        "<SETNX | GETSET | APPEND> $key $value",
                        "<SETEX | PSETEX> $key $life $value",
                        "<GET | GET | STRLEN | GETDEL | OBJECT ENCODING> $key",
                        "GETEX $key [$expiry | PERSIST | PXAT 1 | KEEPTTL] [PERSIST | $expiry]",
                        "MGET {$key}",
                        "<MSET | MSETNX> {$key $value}",
                        "DEL {$key}",
                        "<INCR | DECR> $key",
                        "<INCRBY | DECRBY> $key $int",
                        "INCRBYFLOAT $key <$float | $float | $int | $wide>",
                        "<GETRANGE | SUBSTR> $key $index $index",
                        "LCS $key $key [LEN] [IDX] [MINMATCHLEN -1..4] [WITHMATCHLEN]",
                        "MSET k1 $long k2 $long ; LCS k1 k2 [IDX]")
                .addIntact(Rule.EXACT, "SETRANGE $key <-1..50 | 0..2000 | 536870913> $value")
                .add(Rule.within(600), "TTL $key");
    }
}

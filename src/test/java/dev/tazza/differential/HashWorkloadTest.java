package dev.tazza.differential;

public class HashWorkloadTest extends DifferentialTest {
    HashWorkloadTest() {
        super(workload());
    }

    public static Workload workload() {
        return new Workload()
                .define("field", "<a | b | c | d | e> | <a | b | c | d | e> | 0..20 | $value")
                .define("fields", "FIELDS <1 $field | 2 $field $field | 3 $field $field $field | 0..2 {$field}>")
                .define("moment", "4000000000..4000000003 | 4000000000..4000000003 | <1 | -1 | 70368744178>")
                .define("pairs", "FIELDS <1 $field $value | 2 $field $value $field $value | 0..2 {$field $value}>")
                .define("expiry", "EXAT $moment | PXAT <4000000000000..4000000002000 | 1> | <EX | PX> <0 | -1>")
                .add(
                        "HGETDEL $key $fields",
                        "HGETEX $key [$expiry | PERSIST] $fields | HGETEX $key $fields [$expiry] [PERSIST]",
                        "HSETEX $key [FNX | FXX] [$expiry | KEEPTTL] $pairs",
                        "HSETEX $key [FNX] $pairs [FXX] [$expiry | KEEPTTL] [KEEPTTL | PERSIST]",
                        "HEXPIREAT $key $moment [NX | GT] $fields [NX | LT | $fields]",
                        "HSET $key {$field $value}",
                        "<HSET | HMSET> $key {$field <$value | $int>}",
                        "HSETNX $key $field $value",
                        "<HGET | HEXISTS | HSTRLEN> $key $field",
                        "<HMGET | HDEL> $key {$field}",
                        "<HLEN | OBJECT ENCODING> $key",
                        "HINCRBY $key $field $int",
                        "HINCRBYFLOAT $key $field <-3..12 | $decimal | 1e3 | nan | x>",
                        "HEXPIREAT $key $moment [NX | XX | GT | LT] $fields",
                        "HPEXPIREAT $key <4000000000000..4000000002000 | 1> [NX | XX | GT | LT] $fields",
                        "<HEXPIRE | HPEXPIRE> $key <0 | -1 | $limit> [NX | XX] FIELDS 0..1 missing",
                        "<HEXPIRETIME | HPEXPIRETIME | HPERSIST> $key $fields",
                        "SET k6 $value | DEL {$key}")
                .add(Rule.within(600_000), "<HTTL | HPTTL> $key $fields")
                .add(Rule.UNORDERED, "<HKEYS | HVALS> $key")
                .add(Rule.UNORDERED_PAIRS, "HGETALL $key")
                .add(Rule.SAME_SHAPE, "HRANDFIELD $key [-8..8 [WITHVALUES]]")
                .addIntact(Rule.scanned(Rule.UNORDERED_PAIRS), "HSCAN $key 0 COUNT 100000 [MATCH $pattern]")
                .addIntact(Rule.scanned(Rule.UNORDERED), "HSCAN $key 0 COUNT 100000 NOVALUES");
    }
}

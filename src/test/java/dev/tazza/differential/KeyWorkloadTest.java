package dev.tazza.differential;

public class KeyWorkloadTest extends DifferentialTest {
    KeyWorkloadTest() {
        super(workload());
    }

    public static Workload workload() {
        return new Workload()
                .define("db", "0..2 | 0..2 | 0..2 | <-1 | 16 | 4294967296>")
                .define("life", "$ttl | $ttl | $ttl | <0 | -1 | 9223372036854775807 | -9223372036854775808>")
                .add(
                        "SET $key $value",
                        "MSET {$key $value}",
                        "<DEL | UNLINK | EXISTS | TOUCH> {$key}",
                        "<TYPE | PERSIST | OBJECT ENCODING | OBJECT FREQ> $key",
                        "<RENAME | RENAMENX> $key $key",
                        "COPY $key $key [DB $db] [REPLACE]",
                        "MOVE $key $db",
                        "SELECT 0..2 | SWAPDB $db $db | DBSIZE",
                        "DBSIZE | DBSIZE | DBSIZE | <FLUSHDB | FLUSHALL> [SYNC | ASYNC]",
                        "<EXPIRE | PEXPIRE> $key $life [NX | XX | GT | LT] [XX | GT]",
                        "<EXPIREAT | PEXPIREAT> $key <4000000000000..4000000000003 | $int> [NX | XX | GT | LT]")
                .add(Rule.within(600), "<TTL | EXPIRETIME> $key")
                .add(Rule.within(600_000), "<PTTL | PEXPIRETIME> $key")
                .add(Rule.SAME_SHAPE, "RANDOMKEY", "OBJECT <IDLETIME | REFCOUNT> $key")
                .add(Rule.UNORDERED, "KEYS $pattern")
                .add(
                        Rule.scanned(Rule.UNORDERED),
                        "SCAN 0 COUNT <1000 | 1000 | 0> [MATCH $pattern] [TYPE <string | LIST | zset | other>]");
    }
}

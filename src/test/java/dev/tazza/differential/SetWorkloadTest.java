package dev.tazza.differential;

public class SetWorkloadTest extends DifferentialTest {
    SetWorkloadTest() {
        super(workload());
    }

    public static Workload workload() {
        return new Workload()
                .add(
                        "SADD $key {-3..12}",
                        "SADD $key {$int | $value}",
                        "<SREM | SMISMEMBER> $key {$value}",
                        "SISMEMBER $key $value",
                        "SMOVE $key $key $value",
                        "<SCARD | OBJECT ENCODING> $key",
                        "<SUNIONSTORE | SINTERSTORE | SDIFFSTORE> $key {$key}",
                        "SINTERCARD <1 $key | 2 $key $key | 0..3 {$key}> [LIMIT $int]",
                        "SET k6 $value | DEL k6 | DEL $key")
                .add(Rule.UNORDERED, "SMEMBERS $key", "<SUNION | SINTER | SDIFF> {$key}")
                .addIntact(Rule.UNORDERED, "SPOP $key <0 | -1 | 100000>")
                .add(Rule.SAME_SHAPE, "SRANDMEMBER $key [-20..20]")
                .addIntact(Rule.scanned(Rule.UNORDERED), "SSCAN $key 0 COUNT 100000 [MATCH $pattern]")
                .addUnrepeatable("SPOP $key [1..5]");
    }
}

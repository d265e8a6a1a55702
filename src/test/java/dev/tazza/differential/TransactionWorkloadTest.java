package dev.tazza.differential;

public class TransactionWorkloadTest extends DifferentialTest {
    TransactionWorkloadTest() {
        super(workload());
    }

    public static Workload workload() {
        return new Workload()
                .define(
                        "step",
                        "SET $key $value | INCR $key | GET $key | DEL $key | APPEND $key $value | RENAME $key $key"
                                + " | PUBLISH $key $value | <SELECT 0..2 | SWAPDB 0 1..2 | FLUSHDB | UNWATCH | PING>")
                .add(
                        "$step",
                        "$step",
                        "WATCH {$key}",
                        "WATCH $key",
                        "UNWATCH",
                        "EXEC",
                        "DISCARD",
                        "MULTI ; $step ; EXEC",
                        "MULTI ; $step ; $step ; $step ; <EXEC | EXEC | EXEC | DISCARD>",
                        "MULTI ; $step ; <MULTI | WATCH $key | NOSUCH | PING> ; EXEC");
    }
}

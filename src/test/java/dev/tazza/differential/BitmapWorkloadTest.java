package dev.tazza.differential;

public class BitmapWorkloadTest extends DifferentialTest {
    BitmapWorkloadTest() {
        super(workload());
    }

    public static Workload workload() {
        return new Workload()
                .define("offset", "0..20 | 0..200 | 0..200 | <0..3000 | 0..80000 | -1 | 4294967296>")
                .define("bit", "0..1 | 0..1 | 0..1 | -1..2")
                .define("bound", "$index | -300..300")
                .define("width", "1..8 | 1..64 | 62..64 | <8 | 16 | 0 | 65>")
                .define("field", "<i$width | u$width> <0..100 | 0..100 | #$width>")
                .define("amount", "-3..12 | -300..300 | <9223372036854775807 | -4611686018427387904 | -70000..70000>")
                .define(
                        "operation",
                        "GET $field | SET $field $amount | INCRBY $field <$amount | $int> | OVERFLOW <WRAP |"
                                + " SAT | FAIL>")
                .define("filled", random -> (random.nextBoolean() ? "\0" : "\u00ff").repeat(random.nextInt(40)))
                .add(
                        "SET $key <$value | $filled> | DEL {$key}",
                        "GET $key | OBJECT ENCODING $key",
                        "SETBIT $key $offset $bit",
                        "GETBIT $key $offset",
                        "BITPOS $key $bit [$bound [$bound [BIT | BYTE]]]",
                        "BITPOS $key $bit $bound $bound BIT",
                        "BITOP <AND | OR | XOR | NOT | DIFF | DIFF1 | ANDOR | ONE> $key {$key}",
                        "BITFIELD $key [OVERFLOW <SAT | FAIL>] {$operation}",
                        "BITFIELD $key OVERFLOW <WRAP | SAT | FAIL> INCRBY <i64 | u63 | i1> 3 $limit",
                        "BITFIELD_RO $key [{GET $field}] [$operation]")
                // One that lost its end would be Valkey's form, which Redis refuses.
                .addIntact(Rule.EXACT, "BITCOUNT $key [$bound <$bound | junk> [BIT | BYTE | junk]]");
    }
}

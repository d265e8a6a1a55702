package dev.tazza.differential;

public class ArrayWorkloadTest extends DifferentialTest {
    ArrayWorkloadTest() {
        super(workload().and(farIndexes()));
    }

    public static Workload workload() {
        return new Workload()
                .define(
                        "at",
                        "0..12 | 0..12 | 0..40 | 0..40 | <0..300 | 4090..4100 | -1 | +3 | 007 | 18446744073709551615>")
                .define("element", "$value | $value | -9..99 | $decimal | <1.5 | -0.0 | 2.0 | 1e3 | AbC>")
                .define(
                        "regex",
                        "a | '^a.*c$' | '[[:digit:]]+\\.' | 'a|b' | '(ab)+' | '[^a-c]{2,}' | '\\d\\d' | '^$' | 'B?C'"
                                + " | <'(a' | '[a' | 'a{2,1}' | '(a)\\1' | ''>")
                .define("test", "EXACT $value | MATCH <a | ab | B | 1 | ''> | GLOB $pattern | RE $regex")
                .add(
                        "ARSET $key $at {$element}",
                        "ARMSET $key {$at $element}",
                        "ARINSERT $key {$element}",
                        "ARRING $key <1..12 | 1..60 | -1..0> {$element}",
                        "ARSEEK $key <0..12 | 0..300 | -1>",
                        "<ARDEL | ARMGET> $key {$at}",
                        "ARDELRANGE $key $at $at [$at $at]",
                        "ARGET $key $at",
                        "ARGETRANGE $key $at $at",
                        "<ARLEN | ARCOUNT | ARNEXT | TYPE> $key",
                        "ARLASTITEMS $key -1..20 [REV]",
                        "ARSCAN $key $at $at [LIMIT 0..5]",
                        "ARGREP $key <$at | - | +> <$at | - | +> $test [$test] [AND | OR] [LIMIT 0..5] [WITHVALUES] [NOCASE]",
                        "AROP $key $at $at <SUM | MIN | MAX | AND | OR | XOR | USED | MATCH $element>",
                        "SET k6 $value | DEL $key | COPY $key $key REPLACE")
                .add(Rule.SAME_SHAPE, "ARINFO $key [FULL]");
    }

    /** The key does not stay, because Redis's digest visits every hole. */
    private static Workload farIndexes() {
        return new Workload()
                .define(
                        "far",
                        "0..3 | 8388607..8388609 | 9223372036854775807 | 9223372036854775808 | 18446744073709551613 | 18446744073709551614")
                .addIntact(
                        Rule.EXACT,
                        "ARMSET far {$far $value} ; ARSEEK far <$far | 18446744073709551615> ; ARINSERT far a [b] ; ARNEXT far ;"
                                + " ARDELRANGE far $far $far ; ARSET far $far a b ; ARSCAN far $far $far ; ARLEN far ; OBJECT ENCODING far ; DEL far");
    }
}

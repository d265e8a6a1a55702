package dev.tazza.differential;

public class HyperLogLogWorkloadTest extends DifferentialTest {
    HyperLogLogWorkloadTest() {
        super(workload());
    }

    public static Workload workload() {
        return new Workload()
                .define("element", "$value | 0..1000000 | 0..1000000")
                .add(
                        "PFADD $key [$element]",
                        "PFADD $key {$element}",
                        "PFADD $key {$element $element $element $element $element $element}",
                        "PFCOUNT $key | PFCOUNT {$key}",
                        "PFMERGE $key [$key] [$key] | PFCOUNT $key",
                        "DEL $key | GET $key",
                        "DEL $key | <SET $key $value | PFDEBUG TODENSE $key | STRLEN $key | OBJECT ENCODING $key>",
                        "PFDEBUG <ENCODING | DECODE> $key");
    }
}

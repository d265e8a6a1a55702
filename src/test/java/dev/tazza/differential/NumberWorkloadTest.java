package dev.tazza.differential;

/** Reading and printing floating-point numbers of every magnitude. */
class NumberWorkloadTest extends DifferentialTest {
    NumberWorkloadTest() {
        super(new Workload()
                .define("any", random -> Double.toString(Double.longBitsToDouble(random.nextLong())))
                .define(
                        "usual",
                        random -> (random.nextLong() >> random.nextInt(Long.SIZE)) + "e" + random.nextInt(-25, 12))
                .define("power", random -> "0x1p" + random.nextInt(-1080, 1030))
                .add(
                        "ZADD scores <$any | $usual | $usual | $power> m ; ZSCORE scores m",
                        "SET sum $usual ; INCRBYFLOAT sum <$usual | $usual | $any | $power>"));
    }
}

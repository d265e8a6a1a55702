package dev.tazza.differential;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;
import dev.tazza.testing.Reply;

public class GeoWorkloadTest extends DifferentialTest {
    /** Sines differ in their last bit from one library to another, and a stored distance shows that. */
    private static final Rule CLOSE =
            Rule.leaves((expected, actual) -> Math.abs(number(expected) - number(actual)) < 1e-6);

    GeoWorkloadTest() {
        super(workload());
    }

    /** No two members share a place, because the order of those at one distance is not defined. */
    public static Workload workload() {
        return new Workload()
                .define("geo", "g1 | g2 | g3")
                .define("place", "a | b | c | d | e | f | 1..9")
                .define("longitude", random -> Double.toString(random.nextDouble(10, 14)))
                .define("latitude", random -> Double.toString(random.nextDouble(-44, -40)))
                .define("position", "$longitude $latitude")
                .define("unit", "km | km | km | MI | m | ft")
                .define("size", "0..400 | 0..400 | $decimal | 100000..600000")
                .define("order", "ASC | DESC | COUNT 1..4 | COUNT -1..9 DESC")
                .define("details", "[WITHDIST] [WITHHASH] [WITHCOORD]")
                .define("area", "<FROMMEMBER $place | FROMLONLAT $position> <BYRADIUS $size | BYBOX $size $size> $unit")
                .add(
                        "GEOADD $geo [NX | XX] [CH] $position $place [$position $place] [$position $place]",
                        "GEOADD $geo [NX] [CH] $position a $position b $position c $position d",
                        "GEOADD $geo $position $place | GEOADD $geo <181 0 | 0 -85.06 | inf 1> $place",
                        "<GEOPOS | GEOHASH> $geo {$place}",
                        "GEODIST $geo $place $place [$unit]",
                        "GEOSEARCH $geo $area ASC $order $details",
                        "GEOSEARCHSTORE $geo $geo $area [$order]",
                        "<GEORADIUS | GEORADIUS_RO> $geo $position $size $unit ASC $order $details [STORE $geo]",
                        "<GEORADIUSBYMEMBER | GEORADIUSBYMEMBER_RO> $geo $place $size $unit ASC $order $details",
                        "OBJECT ENCODING $geo | SET $geo text ; GEOPOS $geo a ; DEL {$geo} | DEL {$geo}")
                .addIntact(Rule.UNORDERED, "GEOSEARCH $geo $area $details")
                .addIntact(CLOSE, "GEOSEARCHSTORE far $geo $area STOREDIST ; ZRANGE far 0 -1 WITHSCORES ; DEL far");
    }

    private static double number(Reply reply) {
        return Doubles.parse(Slice.of(reply.text()));
    }
}

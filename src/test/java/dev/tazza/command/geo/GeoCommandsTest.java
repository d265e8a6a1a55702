package dev.tazza.command.geo;

import static dev.tazza.testing.Cli.list;

import dev.tazza.testing.Cli;
import dev.tazza.testing.EachEncoding;
import dev.tazza.testing.ServerTest;

class GeoCommandsTest {
    private static final String CITIES = "GEOADD g 12.4964 41.9028 rome 9.19 45.4642 milan 14.2681 40.8518 naples";

    @EachEncoding
    void countsNewMembersOrChangedOnes(Cli cli) {
        cli.expect(CITIES, 3);
        cli.expect("GEOADD g 12 42 rome", 0);
        cli.expect("GEOADD g CH 13 42 rome 9.19 45.4642 milan", 1);
        cli.expect("GEOADD g NX CH 0 0 rome", 0);
        cli.expect("GEOADD g XX 0 0 nowhere", 0);
        cli.expect("GEOPOS g nowhere", list((Object) null));
    }

    @ServerTest
    void addsNothingIfOnePositionIsOffTheMap(Cli cli) {
        cli.expectError("GEOADD g 1 2 a -0.5 86 b", "ERR invalid longitude,latitude pair -0.500000,86.000000");
        cli.expect("EXISTS g", 0);
    }

    @EachEncoding
    void listsTheNearestFirstWhenCounted(Cli cli) {
        cli.run(CITIES);
        cli.expect("GEOSEARCH g FROMMEMBER naples BYRADIUS 1000 km COUNT 2", list("naples", "rome"));
        cli.expect("GEOSEARCH g FROMMEMBER rome BYBOX 600 900 km DESC", list("milan", "naples", "rome"));
        cli.expect("GEOSEARCH g FROMMEMBER rome BYBOX 900 600 km DESC", list("naples", "rome"));
    }

    @ServerTest
    void searchesAcrossTheDateLineAndOnIt(Cli cli) {
        cli.run("GEOADD g 179.99 0 east 180 0 on -179.995 0 west");
        cli.expect("GEORADIUS g -179.99 0 5 km ASC", list("west", "on", "east"));
    }

    @EachEncoding
    void anEmptyResultDeletesTheDestination(Cli cli) {
        cli.run(CITIES, "SET d x");
        cli.expect("GEOSEARCHSTORE d g FROMMEMBER rome BYRADIUS 200 km", 2);
        cli.expect("TYPE d", "zset");
        cli.expect("GEORADIUS g 0 0 1 m STORE d", 0);
        cli.expect("EXISTS d", 0);
    }

    @ServerTest
    void namesTheDestinationThatIsWritten(Cli cli) {
        cli.expect("COMMAND GETKEYS GEORADIUS g 0 0 1 m STORE a STORE b", list("g", "b"));
    }
}

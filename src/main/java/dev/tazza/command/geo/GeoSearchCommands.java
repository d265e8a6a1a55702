package dev.tazza.command.geo;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.OW;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.SORTED_SET;

import dev.tazza.command.support.Destination;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeyFinder;
import dev.tazza.engine.KeyFlag;
import dev.tazza.engine.KeySpec;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.ValueContext;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finding the members inside a circle or a box, to list or to store them. */
public final class GeoSearchCommands implements CommandFamily {
    private static final Event RADIUS_STORE = new Event("georadiusstore", SORTED_SET);
    private static final Event SEARCH_STORE = new Event("geosearchstore", SORTED_SET);

    private static final Set<KeyFlag> SOURCE_USE = KeyFlag.setOf(RO, ACCESS);
    private static final Set<KeyFlag> DESTINATION_USE = KeyFlag.setOf(OW, UPDATE);

    private static final String UNIT = " <M | KM | FT | MI>";
    private static final String LIMITS = " [COUNT count:integer [ANY]] [ASC | DESC]";
    private static final String DETAILS = " [WITHCOORD] [WITHDIST] [WITHHASH]";
    private static final String RADIUS = " radius:double" + UNIT + DETAILS + LIMITS;
    private static final String AROUND_POSITION = "key longitude:double latitude:double" + RADIUS;
    private static final String AROUND_MEMBER = "key member" + RADIUS;
    private static final String STORE = " [STORE key | STOREDIST key]";
    private static final String AREA = " [FROMMEMBER member | FROMLONLAT longitude:double latitude:double]"
            + " <BYRADIUS radius:double" + UNIT + " | BYBOX width:double height:double" + UNIT
            + " | BYPOLYGON num-vertices:integer longitude:double latitude:double"
            + " [longitude:double latitude:double ...]>" + LIMITS;

    private final ValueContext context;

    public GeoSearchCommands(ValueContext context) {
        this.context = context;
    }

    @Override
    public Group group() {
        return Group.GEO;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("geosearch", call -> search(call, SearchOptions.Form.SEARCH))
                .arity(-7)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .since("6.2.0")
                .syntax("key" + AREA + DETAILS)
                .summary("Lists the members inside a circle, a box or a polygon."));
        table.add(command("geosearchstore", call -> search(call, SearchOptions.Form.SEARCH_AND_STORE))
                .arity(-8)
                .flags(WRITE, DENY_OOM)
                .key(1, OW, UPDATE)
                .key(2, RO, ACCESS)
                .since("6.2.0")
                .syntax("destination:key source:key" + AREA + " [STOREDIST]")
                .summary("Stores the members inside a circle, a box or a polygon."));
        table.add(storing("georadius", 6, call -> aroundPosition(call, SearchOptions.Form.RADIUS_OR_STORE))
                .deprecated("6.2.0", "`GEOSEARCH` or `GEOSEARCHSTORE` with `FROMLONLAT`")
                .syntax(AROUND_POSITION + STORE)
                .summary("Lists or stores the members near a position."));
        table.add(storing("georadiusbymember", 5, call -> aroundMember(call, SearchOptions.Form.RADIUS_OR_STORE))
                .deprecated("6.2.0", "`GEOSEARCH` or `GEOSEARCHSTORE` with `FROMMEMBER`")
                .syntax(AROUND_MEMBER + STORE)
                .summary("Lists or stores the members near another."));
        table.add(command("georadius_ro", call -> aroundPosition(call, SearchOptions.Form.RADIUS))
                .arity(-6)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .since("3.2.10")
                .deprecated("6.2.0", "`GEOSEARCH` with `FROMLONLAT`")
                .syntax(AROUND_POSITION)
                .summary("Lists the members near a position."));
        table.add(command("georadiusbymember_ro", call -> aroundMember(call, SearchOptions.Form.RADIUS))
                .arity(-5)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .since("3.2.10")
                .deprecated("6.2.0", "`GEOSEARCH` with `FROMMEMBER`")
                .syntax(AROUND_MEMBER)
                .summary("Lists the members near another."));
    }

    private static Declaration storing(String name, int firstOption, Command.Handler handler) {
        KeySpec.Range one = new KeySpec.Range(0, 1, 0);
        return command(name, handler)
                .arity(-firstOption)
                .flags(WRITE, DENY_OOM)
                .key(1, RO, ACCESS)
                .keys(new KeySpec.AfterKeyword("STORE", firstOption), one, OW, UPDATE)
                .keys(new KeySpec.AfterKeyword("STOREDIST", firstOption), one, OW, UPDATE)
                .findKeysWith((call, visitor) -> findKeys(call, firstOption, visitor))
                .since("3.2.0");
    }

    /** Of several destinations the last is written, so that is the one that access rules have to see. */
    private static boolean findKeys(Call call, int firstOption, KeyFinder.Visitor visitor) {
        visitor.key(1, SOURCE_USE);
        int destination = 0;
        int at = firstOption;
        while (at < call.count() - 1) {
            boolean stores = call.arg(at).is("STORE") || call.arg(at).is("STOREDIST");
            destination = stores ? at + 1 : destination;
            at += stores ? 2 : 1;
        }
        if (destination != 0) {
            visitor.key(destination, DESTINATION_USE);
        }
        return true;
    }

    private void search(Call call, SearchOptions.Form form) {
        SortedSetValue places =
                call.db().read(call.arg(form == SearchOptions.Form.SEARCH_AND_STORE ? 2 : 1), SORTED_SET);
        run(call, places, new SearchOptions(call, form, places).readOptions());
    }

    private void aroundPosition(Call call, SearchOptions.Form form) {
        SortedSetValue places = call.db().read(call.key(), SORTED_SET);
        run(
                call,
                places,
                new SearchOptions(call, form, places).readCircleAroundPosition().readOptions());
    }

    private void aroundMember(Call call, SearchOptions.Form form) {
        SortedSetValue places = call.db().read(call.key(), SORTED_SET);
        run(
                call,
                places,
                new SearchOptions(call, form, places).readCircleAroundMember().readOptions());
    }

    private void run(Call call, @Nullable SortedSetValue places, SearchOptions options) {
        List<GeoSearch.Match> matches =
                places == null ? List.of() : options.search().run(places);
        if (options.destination == null) {
            call.reply().array(matches.size());
            matches.forEach(match -> write(call.reply(), match, options));
        } else {
            Destination.store(
                    call,
                    options.destination,
                    toSortedSet(matches, options),
                    matches.size(),
                    options.isSearch() ? SEARCH_STORE : RADIUS_STORE);
        }
    }

    private SortedSetValue toSortedSet(List<GeoSearch.Match> matches, SearchOptions options) {
        SortedSetValue result = SORTED_SET.create(context);
        result.expect(matches.size());
        for (GeoSearch.Match match : matches) {
            result.put(match.member(), options.storeDistance ? options.unit.fromMeters(match.meters()) : match.score());
        }
        return result;
    }

    private static void write(ReplyWriter reply, GeoSearch.Match match, SearchOptions options) {
        if (options.details() > 0) {
            reply.array(1L + options.details());
        }
        reply.bulk(match.member());
        if (options.withDistance) {
            options.unit.write(reply, match.meters());
        }
        if (options.withScore) {
            reply.integer((long) match.score());
        }
        if (options.withPosition) {
            Geohash.positionOf(match.score()).writeTo(reply);
        }
    }
}

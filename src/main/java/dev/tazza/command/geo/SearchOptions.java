package dev.tazza.command.geo;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;
import dev.tazza.value.SortedSetValue;
import org.jspecify.annotations.Nullable;

/** The arguments of any of the search commands. */
final class SearchOptions {
    /** How a command is told its centre, its shape and where to store. */
    enum Form {
        /** A centre and a radius at fixed places. */
        RADIUS,
        /** The same, and it may take STORE or STOREDIST with a key. */
        RADIUS_OR_STORE,
        SEARCH,
        /** A key to store at comes before the key to search. */
        SEARCH_AND_STORE
    }

    DistanceUnit unit = DistanceUnit.M;
    boolean withDistance;
    boolean withScore;
    boolean withPosition;
    boolean storeDistance;

    @Nullable
    Slice destination;

    private final Call call;
    private final Form form;
    private final Arguments arguments;
    private final @Nullable SortedSetValue places;
    private @Nullable Position centre;
    private @Nullable Shape shape;
    private boolean fromMember;
    private boolean fromPosition;
    private GeoSearch.Order order = GeoSearch.Order.AS_FOUND;
    private long count;
    private boolean any;

    /** Reads nothing yet. {@code places} is what the searched key holds. */
    SearchOptions(Call call, Form form, @Nullable SortedSetValue places) {
        this.call = call;
        this.form = form;
        this.places = places;
        destination = form == Form.SEARCH_AND_STORE ? call.arg(1) : null;
        arguments = call.argumentsFrom(form == Form.SEARCH_AND_STORE ? 3 : 2);
    }

    SearchOptions readCircleAroundPosition() {
        readPosition();
        readCircle();
        return this;
    }

    SearchOptions readCircleAroundMember() {
        readMember();
        if (places != null) {
            readCircle();
        } else {
            // Like Redis, looks at neither the radius nor its unit when there is no member to measure from.
            arguments.next();
            arguments.next();
        }
        return this;
    }

    SearchOptions readOptions() {
        while (arguments.hasNext()) {
            if (!takeOutputOption() && !takeStoreOption() && !(isSearch() && takeAreaOption())) {
                throw CommandError.syntax();
            }
        }
        check();
        return this;
    }

    /** Only for a key that exists. */
    GeoSearch search() {
        boolean nearestByDefault = order == GeoSearch.Order.AS_FOUND && count > 0 && !any;
        return new GeoSearch(
                requireNonNull(centre),
                requireNonNull(shape),
                nearestByDefault ? GeoSearch.Order.NEAREST_FIRST : order,
                count > 0 ? count : Long.MAX_VALUE,
                any);
    }

    boolean isSearch() {
        return form == Form.SEARCH || form == Form.SEARCH_AND_STORE;
    }

    /** How many things are to be told of each member, beside its name. */
    int details() {
        return (withDistance ? 1 : 0) + (withScore ? 1 : 0) + (withPosition ? 1 : 0);
    }

    private boolean takeOutputOption() {
        if (arguments.take("WITHDIST")) {
            withDistance = true;
        } else if (arguments.take("WITHHASH")) {
            withScore = true;
        } else if (arguments.take("WITHCOORD")) {
            withPosition = true;
        } else if (arguments.take("ANY")) {
            any = true;
        } else if (arguments.take("ASC")) {
            order = GeoSearch.Order.NEAREST_FIRST;
        } else if (arguments.take("DESC")) {
            order = GeoSearch.Order.FARTHEST_FIRST;
        } else if (arguments.take("COUNT", 1)) {
            count = arguments.nextLong();
            if (count <= 0) {
                throw CommandError.of("COUNT must be > 0");
            }
        } else {
            return false;
        }
        return true;
    }

    private boolean takeStoreOption() {
        boolean distances = arguments.peek().is("STOREDIST");
        if (form == Form.RADIUS_OR_STORE && (arguments.take("STORE", 1) || arguments.take("STOREDIST", 1))) {
            destination = arguments.next();
        } else if (form != Form.SEARCH_AND_STORE || !arguments.take("STOREDIST")) {
            return false;
        }
        storeDistance = distances;
        return true;
    }

    private boolean takeAreaOption() {
        if (shape instanceof Polygon) {
            return false;
        }
        if (shape == null && !fromMember && !fromPosition && arguments.take("BYPOLYGON", 2)) {
            Polygon polygon = Polygon.read(arguments);
            shape = polygon;
            centre = polygon.centroid();
        } else if (!fromPosition && arguments.take("FROMMEMBER", 1)) {
            readMember();
        } else if (!fromMember && arguments.take("FROMLONLAT", 2)) {
            readPosition();
        } else if (!(shape instanceof Shape.Box) && arguments.take("BYRADIUS", 2)) {
            readCircle();
        } else if (!(shape instanceof Shape.Circle) && arguments.take("BYBOX", 3)) {
            readBox();
        } else {
            return false;
        }
        return true;
    }

    private void readPosition() {
        centre = Position.read(arguments);
        fromPosition = true;
    }

    private void readMember() {
        Slice member = arguments.next();
        fromMember = true;
        centre = GeoCommands.positionOf(places, member);
        if (places != null && centre == null) {
            throw CommandError.of("could not decode requested zset member");
        }
    }

    private void readCircle() {
        double radius = Arguments.toDouble(arguments.next(), "need numeric radius");
        if (radius < 0) {
            throw CommandError.of("radius cannot be negative");
        }
        unit = DistanceUnit.named(arguments.next());
        shape = new Shape.Circle(unit.toMeters(radius));
    }

    private void readBox() {
        double width = Arguments.toDouble(arguments.next(), "need numeric width");
        double height = Arguments.toDouble(arguments.next(), "need numeric height");
        if (width < 0 || height < 0) {
            throw CommandError.of("height or width cannot be negative");
        }
        unit = DistanceUnit.named(arguments.next());
        shape = new Shape.Box(unit.toMeters(width), unit.toMeters(height));
    }

    private void check() {
        if (destination != null && details() > 0) {
            throw CommandError.of((isSearch() ? "GEOSEARCHSTORE" : "STORE option in GEORADIUS")
                    + " is not compatible with WITHDIST, WITHHASH and WITHCOORD options");
        }
        if (!fromMember && !fromPosition && !(shape instanceof Polygon)) {
            throw CommandError.of("exactly one of FROMMEMBER or FROMLONLAT can be specified for " + call.arg(0));
        }
        if (isSearch() && shape == null) {
            throw CommandError.of("exactly one of BYRADIUS and BYBOX can be specified for " + call.arg(0));
        }
        if (any && count == 0) {
            throw CommandError.of("the ANY argument requires COUNT argument");
        }
    }
}

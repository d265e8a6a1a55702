package dev.tazza.command.geo;

import dev.tazza.engine.Arguments;
import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * A polygon on the flat map of longitude and latitude, as Valkey searches it. A place is inside if a line from it due
 * east crosses an odd number of edges.
 *
 * <p>A border may have thousands of edges, of which such a line meets a few. So the edges are halved again and again
 * into a tree of runs, each of which knows its latitudes, and a run that lies north or south of the place is passed by.
 */
final class Polygon implements Shape {
    private static final int MIN_VERTICES = 3;

    private final List<Position> vertices;
    private final Position centroid;
    private final double latitudeReach;
    private final double longitudeReach;
    /** For each run. The whole is run 1, and the halves of run n are 2n and 2n + 1. */
    private final double[] south;

    private final double[] north;

    Polygon(List<Position> vertices) {
        this.vertices = vertices;
        centroid = centroidOf(vertices);
        latitudeReach = farthest(
                centroid.latitude(),
                vertices.stream().mapToDouble(Position::latitude).summaryStatistics());
        longitudeReach = farthest(
                centroid.longitude(),
                vertices.stream().mapToDouble(Position::longitude).summaryStatistics());
        south = new double[4 * vertices.size()];
        north = new double[south.length];
        index(1, 0, vertices.size());
    }

    /** Reads the number of vertices, and then each. */
    static Polygon read(Arguments arguments) {
        long count = arguments.nextLong(Integer.MIN_VALUE, Integer.MAX_VALUE, "invalid number of vertices");
        CommandError.refuseIf(
                count < MIN_VERTICES || count > arguments.remaining() / 2,
                "GEOSEARCH BYPOLYGON must have at least 3 vertices");
        List<Position> vertices = new ArrayList<>();
        while (vertices.size() < count) {
            vertices.add(Position.read(arguments));
        }
        return new Polygon(vertices);
    }

    /** The mean of the vertices on the globe, from which distances are measured. */
    Position centroid() {
        return centroid;
    }

    @Override
    public double metersIfInside(Position centre, Position place) {
        return crossings(place, 1, 0, vertices.size()) % 2 == 1 ? centre.metersTo(place) : Double.NaN;
    }

    @Override
    public double reach() {
        double latitude = Math.min(Math.abs(centroid.latitude()), Position.MAX_LATITUDE);
        double degrees = Math.hypot(latitudeReach, longitudeReach * Math.cos(Math.toRadians(latitude)));
        return Math.toRadians(degrees) * Position.EARTH_RADIUS_METERS;
    }

    @Override
    public double latitudeReach() {
        return latitudeReach;
    }

    @Override
    public double longitudeReach(Position centre) {
        return Math.min(longitudeReach, Position.MAX_LONGITUDE);
    }

    /** Each edge has the number of its vertex, and leads to the vertex before. */
    private Position endOf(int edge) {
        return vertices.get((edge == 0 ? vertices.size() : edge) - 1);
    }

    private void index(int run, int from, int to) {
        if (to - from == 1) {
            south[run] = Math.min(vertices.get(from).latitude(), endOf(from).latitude());
            north[run] = Math.max(vertices.get(from).latitude(), endOf(from).latitude());
            return;
        }
        int middle = (from + to) >>> 1;
        index(2 * run, from, middle);
        index(2 * run + 1, middle, to);
        south[run] = Math.min(south[2 * run], south[2 * run + 1]);
        north[run] = Math.max(north[2 * run], north[2 * run + 1]);
    }

    private int crossings(Position place, int run, int from, int to) {
        if (place.latitude() < south[run] || place.latitude() >= north[run]) {
            return 0;
        }
        if (to - from > 1) {
            int middle = (from + to) >>> 1;
            return crossings(place, 2 * run, from, middle) + crossings(place, 2 * run + 1, middle, to);
        }
        Position start = vertices.get(from);
        Position end = endOf(from);
        double along = (place.latitude() - start.latitude()) / (end.latitude() - start.latitude());
        return place.longitude() < start.longitude() + along * (end.longitude() - start.longitude()) ? 1 : 0;
    }

    private static double farthest(double from, DoubleSummaryStatistics degrees) {
        return Math.max(degrees.getMax() - from, from - degrees.getMin());
    }

    private static Position centroidOf(List<Position> vertices) {
        double x = 0;
        double y = 0;
        double z = 0;
        for (Position vertex : vertices) {
            double longitude = Math.toRadians(vertex.longitude());
            double latitude = Math.toRadians(vertex.latitude());
            x += Math.cos(latitude) * Math.cos(longitude);
            y += Math.cos(latitude) * Math.sin(longitude);
            z += Math.sin(latitude);
        }
        return new Position(Math.toDegrees(Math.atan2(y, x)), Math.toDegrees(Math.atan2(z, Math.hypot(x, y))));
    }
}

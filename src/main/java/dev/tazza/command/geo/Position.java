package dev.tazza.command.geo;

import dev.tazza.bytes.Doubles;
import dev.tazza.engine.Arguments;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;

/** A place, in degrees, on a spherical Earth. */
record Position(double longitude, double latitude) {
    static final double MAX_LONGITUDE = 180;

    /** Where the square Mercator map ends. */
    static final double MAX_LATITUDE = 85.05112878;

    static final double EARTH_RADIUS_METERS = 6372797.560856;

    /** Reads a longitude and a latitude. */
    static Position read(Arguments arguments) {
        double longitude = arguments.nextDouble();
        double latitude = arguments.nextDouble();
        if (Math.abs(longitude) > MAX_LONGITUDE || Math.abs(latitude) > MAX_LATITUDE) {
            throw CommandError.of("invalid longitude,latitude pair " + Doubles.fixed(longitude, 6) + ","
                    + Doubles.fixed(latitude, 6));
        }
        return new Position(longitude, latitude);
    }

    /** Along a great circle, by the haversine formula. */
    double metersTo(Position other) {
        double across = Math.sin((Math.toRadians(other.longitude) - Math.toRadians(longitude)) / 2);
        if (across == 0) {
            return metersToLatitude(other.latitude);
        }
        double from = Math.toRadians(latitude);
        double to = Math.toRadians(other.latitude);
        double along = Math.sin((to - from) / 2);
        double haversine = along * along + Math.cos(from) * Math.cos(to) * across * across;
        return 2 * EARTH_RADIUS_METERS * Math.asin(Math.sqrt(Math.min(haversine, 1)));
    }

    double metersToLatitude(double other) {
        return EARTH_RADIUS_METERS * Math.abs(Math.toRadians(other) - Math.toRadians(latitude));
    }

    void writeTo(ReplyWriter reply) {
        reply.array(2);
        reply.real(longitude);
        reply.real(latitude);
    }
}

package dev.tazza.command.geo;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.resp.ReplyWriter;
import java.util.List;

/** The units in which commands take and give distances. */
enum DistanceUnit {
    M(1),
    KM(1000),
    FT(0.3048),
    MI(1609.34);

    private static final List<DistanceUnit> ALL = List.of(values());
    private static final int SCALE = 10_000;

    private final double meters;

    DistanceUnit(double meters) {
        this.meters = meters;
    }

    static DistanceUnit named(Slice name) {
        return Arguments.toChoice(name, ALL, "unsupported unit provided. please use M, KM, FT, MI");
    }

    double toMeters(double distance) {
        return distance * meters;
    }

    double fromMeters(double distance) {
        return distance / meters;
    }

    /** A distance is a string with four decimal places, under either protocol. */
    void write(ReplyWriter reply, double distanceMeters) {
        long scaled = (long) Math.rint(fromMeters(distanceMeters) * SCALE);
        byte[] text = new byte[Longs.MAX_LENGTH + 1];
        int point = Longs.print(scaled / SCALE, text, 0);
        // A leading 1 keeps the fraction's zeros, and the point then takes its place.
        int end = Longs.print(SCALE + scaled % SCALE, text, point);
        text[point] = '.';
        reply.bulk(new Slice().set(text, 0, end));
    }
}

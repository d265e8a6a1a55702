package dev.tazza.command.geo;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.resp.ReplyWriter;
import java.math.BigDecimal;
import java.util.List;

/** The units in which commands take and give distances. */
enum DistanceUnit {
    M(1),
    KM(1000),
    FT(0.3048),
    MI(1609.34);

    private static final List<DistanceUnit> ALL = List.of(values());
    private static final int PLACES = 4;
    private static final double SCALE = 1e4;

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
        reply.bulk(BigDecimal.valueOf((long) Math.rint(fromMeters(distanceMeters) * SCALE), PLACES)
                .toPlainString());
    }
}

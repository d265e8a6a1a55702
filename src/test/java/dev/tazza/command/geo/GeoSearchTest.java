package dev.tazza.command.geo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.ValueContext;
import dev.tazza.value.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeoSearchTest {
    @ParameterizedTest
    @CsvSource({"1, 0, 0", "2, 180, 10", "3, -180, -70", "4, 30, 85.05112878", "5, 180, -85.05112878", "6, -100, 66"})
    void findsWhatLookingAtEveryMemberFinds(long seed, double longitude, double latitude) {
        Random random = new Random(seed);
        Position focus = new Position(longitude, latitude);
        SortedSetValue places =
                ValueType.SORTED_SET.create(new ValueContext(new Settings().encoding, new SipHash(1, 2), random));
        List<Position> positions = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
            double score = (double) Geohash.scoreOf(near(focus, random));
            places.put(Slice.of(i), score);
            positions.add(Geohash.positionOf(score));
        }
        for (int round = 0; round < 400; round++) {
            Position centre = near(focus, random);
            // A shape that just reaches some member tries the edge of the cover hardest.
            double reach = centre.metersTo(positions.get(random.nextInt(positions.size())));
            Shape shape = random.nextBoolean()
                    ? new Shape.Circle(reach)
                    : new Shape.Box(reach * 4 * random.nextDouble(), reach * 4 * random.nextDouble());
            List<Double> expected = positions.stream()
                    .map(place -> shape.metersIfInside(centre, place))
                    .filter(meters -> !meters.isNaN())
                    .sorted()
                    .toList();
            int limit = random.nextBoolean() ? Integer.MAX_VALUE : 1 + random.nextInt(200);
            List<GeoSearch.Match> found =
                    new GeoSearch(centre, shape, GeoSearch.Order.NEAREST_FIRST, limit, false).run(places);
            assertEquals(
                    expected.stream().limit(limit).toList(),
                    found.stream().map(GeoSearch.Match::meters).toList(),
                    centre + " " + shape);
            assertTrue(CellCover.of(centre, shape).firstScores().length <= 32, centre + " " + shape);
        }
    }

    @Test
    void aCircleOverThePoleLeavesMostOfTheMapAlone() {
        CellCover cover = CellCover.of(new Position(10, 85), new Shape.Circle(560_000));
        long onTheMap = Arrays.stream(cover.firstScores())
                .filter(score -> score < Geohash.scoresPerCell(0))
                .count();
        assertTrue(onTheMap * cover.scoresPerCell() <= Geohash.scoresPerCell(0) / 4);
    }

    /** From centimeters to half the world away. */
    private static Position near(Position focus, Random random) {
        double degrees = 180 * Math.pow(10, -random.nextDouble() * (random.nextBoolean() ? 2 : 9));
        double longitude = random.nextInt(20) == 0
                ? focus.longitude()
                : Math.IEEEremainder(focus.longitude() + degrees * random.nextGaussian(), 360);
        double latitude = focus.latitude() + degrees * random.nextGaussian() / 4;
        return new Position(longitude, Math.max(-Position.MAX_LATITUDE, Math.min(latitude, Position.MAX_LATITUDE)));
    }
}

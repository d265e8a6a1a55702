package dev.tazza.command.geo;

import java.util.Arrays;

/**
 * The cells of one {@link Geohash} level that a shape may touch. They are usually the centre's cell and some of its
 * eight neighbours. Near a pole, where columns are narrow, there are as many more as it takes.
 */
final class CellCover {
    private static final double HALF_EQUATOR_METERS = 20037726.37;

    /** A tenth of a millimeter, which is more than rounding can move an edge. */
    private static final double SLACK_DEGREES = 1e-9;

    /** A run of columns or rows around that of the centre. */
    private record Span(long low, long centre, long high) {
        boolean isWithinNeighbours() {
            return centre - low <= 1 && high - centre <= 1;
        }

        /**
         * Each once, from the centre outwards, as an index in a grid that wraps after {@code count}. Places on the very
         * edge of the map lie in a column or a row of their own, after the last.
         */
        long[] outwards(long count) {
            int size = (int) Math.min(high - low + 1, count);
            long[] indexes = new long[size + 1];
            int found = 0;
            boolean hasLast = false;
            // The steps are 0, 1, -1, 2, -2 and so on.
            for (long step = 0; found < size; step = step > 0 ? -step : 1 - step) {
                if (centre + step >= low && centre + step <= high) {
                    indexes[found] = Math.floorMod(centre + step, count);
                    hasLast |= indexes[found++] == count - 1;
                }
            }
            indexes[size] = count;
            return hasLast ? indexes : Arrays.copyOf(indexes, size);
        }
    }

    private final int level;
    private final Span columns;
    private final Span rows;

    private CellCover(Position centre, Shape shape, int level) {
        this.level = level;
        double across = shape.longitudeReach(centre) + SLACK_DEGREES;
        double along = shape.latitudeReach() + SLACK_DEGREES;
        columns = new Span(
                Geohash.column(centre.longitude() - across, level),
                Geohash.column(centre.longitude(), level),
                Geohash.column(centre.longitude() + across, level));
        rows = new Span(row(centre.latitude() - along), row(centre.latitude()), row(centre.latitude() + along));
    }

    static CellCover of(Position centre, Shape shape) {
        CellCover cover = new CellCover(centre, shape, levelFor(centre, shape));
        boolean fits = cover.columns.isWithinNeighbours() && cover.rows.isWithinNeighbours();
        return fits || cover.level == 1 ? cover : new CellCover(centre, shape, cover.level - 1);
    }

    long scoresPerCell() {
        return Geohash.scoresPerCell(level);
    }

    /**
     * The lowest score of each cell: the centre's column, then the rest of its row, then the corners. Results that are
     * not sorted come in this order, which is that of Redis.
     */
    long[] firstScores() {
        long[] across = columns.outwards(1L << level);
        long[] along = rows.outwards(1L << level);
        long[] scores = new long[across.length * along.length];
        int at = 0;
        for (long row : along) {
            scores[at++] = Geohash.firstScore(across[0], row, level);
        }
        for (long row : along) {
            for (int i = 1; i < across.length; i++) {
                scores[at++] = Geohash.firstScore(across[i], row, level);
            }
        }
        return scores;
    }

    private long row(double latitude) {
        return Math.min(Geohash.row(Math.max(latitude, -Position.MAX_LATITUDE), level), (1L << level) - 1);
    }

    /** Cells about as large as the shape's reach, and larger where columns narrow. */
    private static int levelFor(Position centre, Shape shape) {
        double reach = shape.reach();
        if (reach == 0) {
            return Geohash.FINEST_LEVEL;
        }
        double latitude = Math.abs(centre.latitude());
        int level = Math.getExponent(HALF_EQUATOR_METERS / reach) - (latitude > 80 ? 2 : latitude > 66 ? 1 : 0);
        return Math.max(1, Math.min(level, Geohash.FINEST_LEVEL));
    }
}

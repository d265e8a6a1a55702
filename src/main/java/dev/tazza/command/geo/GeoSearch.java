package dev.tazza.command.geo;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.zset.ScoredMembers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A search for the members inside a shape.
 *
 * @param firstFound whether any {@code limit} members will do, and not only the first in the order
 */
record GeoSearch(Position centre, Shape shape, Order order, long limit, boolean firstFound) {
    record Match(Slice member, double score, double meters) {}

    enum Order {
        AS_FOUND,
        NEAREST_FIRST,
        FARTHEST_FIRST
    }

    private static final Comparator<Match> BY_DISTANCE = Comparator.comparingDouble(Match::meters);
    private static final int MIN_SORTED_BATCH = 256;

    List<Match> run(ScoredMembers members) {
        List<Match> matches = new ArrayList<>();
        CellCover cover = CellCover.of(centre, shape);
        for (long first : cover.firstScores()) {
            int to = members.countBelow((double) (first + cover.scoresPerCell()), false);
            int from = to == 0 ? 0 : members.countBelow((double) first, false);
            if (from < to) {
                collect(members.range(from, to, false), matches);
            }
        }
        keepBest(matches);
        return matches;
    }

    private void collect(ScoredMembers.Cursor cell, List<Match> matches) {
        while (!(firstFound && matches.size() == limit) && cell.next()) {
            double meters = shape.metersIfInside(centre, Geohash.positionOf(cell.score()));
            if (!Double.isNaN(meters)) {
                matches.add(new Match(cell.member().copy(), cell.score(), meters));
            }
            // Asking for the few nearest of millions must not hold, or sort, them all at once.
            if (matches.size() >= MIN_SORTED_BATCH && matches.size() / 2 >= limit) {
                keepBest(matches);
            }
        }
    }

    private void keepBest(List<Match> matches) {
        if (order != Order.AS_FOUND) {
            matches.sort(order == Order.NEAREST_FIRST ? BY_DISTANCE : BY_DISTANCE.reversed());
        }
        if (matches.size() > limit) {
            matches.subList((int) limit, matches.size()).clear();
        }
    }
}

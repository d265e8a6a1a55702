package dev.tazza.config.type;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** When snapshots are taken without being asked for. */
public final class SaveSetting extends ListSetting {
    /** A snapshot is due once the last is this old and this many changes have been made since. */
    public record Point(long seconds, long changes) {
        @Override
        public String toString() {
            return seconds + " " + changes;
        }
    }

    private static final String MALFORMED = "Invalid save parameters";

    private List<Point> points = List.of(new Point(3600, 1), new Point(300, 100), new Point(60, 10_000));
    private boolean loaded;

    public SaveSetting(String names) {
        super(names);
    }

    public List<Point> points() {
        return points;
    }

    @Override
    public String accepts() {
        return "pairs of integers";
    }

    @Override
    protected void take(List<String> words) {
        if (words.size() % 2 != 0) {
            throw new InvalidSettingException(MALFORMED);
        }
        List<Point> read = new ArrayList<>();
        for (int i = 0; i < words.size(); i += 2) {
            long seconds = NumberSetting.parseInteger(words.get(i), MALFORMED);
            long changes = NumberSetting.parseInteger(words.get(i + 1), MALFORMED);
            if (seconds < 1 || changes < 0) {
                throw new InvalidSettingException(MALFORMED);
            }
            read.add(new Point(seconds, changes));
        }
        points = List.copyOf(read);
    }

    /** The first line replaces the default. Later ones add to it, unless they are empty. */
    @Override
    public void load(List<String> words) {
        List<Point> earlier = loaded ? points : List.of();
        super.load(words);
        loaded = true;
        if (!points.isEmpty()) {
            points = Stream.concat(earlier.stream(), points.stream()).toList();
        }
    }

    @Override
    public List<String> words() {
        return points.stream().map(Point::toString).toList();
    }

    @Override
    public List<String> lines() {
        return points.isEmpty() ? super.lines() : words();
    }
}

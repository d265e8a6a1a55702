package dev.tazza.console.keys;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One picture on a key's page. The front end has a way to draw each {@code kind}, from the record of the same name.
 *
 * @param note a sentence or two on how to read it
 */
record Drawing(String kind, String title, String note, Record figure) {
    Drawing(String title, String note, Record figure) {
        this(figure.getClass().getSimpleName(), title, note, figure);
    }

    /** A run of bytes. Its parts are in order, and may leave gaps where the window ends. */
    record Bytes(int length, List<Span> parts) {}

    /** The three in hexadecimal. {@code body} is only the start of a long one, and empty for unused bytes. */
    record Span(
            String role, String name, int offset, int length, String lead, String body, String trail, Text reading) {}

    /** {@code migrated} is the share of the hashes that a rehash has moved from the first table to the second. */
    record Dict(long size, double migrated, List<Table> tables) {}

    record Table(long homes, long firstHome, List<Bucket> buckets) {}

    /** An empty one has the home -1. One whose key has migrated has a home and no key. */
    record Bucket(long home, @Nullable Text key) {}

    /** Nodes in a row, which may be a stretch of a longer one. */
    record Chain(boolean linked, boolean moreBefore, boolean moreAfter, List<Link> links) {}

    /** {@code fill} is from 0 to 1. {@code position} opens the window there. */
    record Link(
            String form,
            String title,
            List<String> lines,
            double fill,
            @Nullable String position) {}

    record SkipList(int size, int levels, List<Tower> towers) {}

    record Tower(int rank, int size, List<Integer> spans, Text member, String score) {}

    /** A byte for each register, in Base64. */
    record Registers(long estimate, String ranks) {}

    /** In Base64. */
    record Bitmap(long firstBit, String bytes) {}

    record Geo(List<Place> places) {}

    record Place(Text member, long score) {}

    record Tree(Branch root) {}

    /** {@code edge} leads to it. {@code hidden} of its children are left out. */
    record Branch(
            String edge,
            String title,
            String detail,
            @Nullable String position,
            boolean current,
            long hidden,
            List<Branch> children) {}

    /** Figures under headings. */
    record Grid(List<String> columns, List<List<Text>> rows) {}
}

package dev.tazza.injection;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import java.util.List;
import java.util.random.RandomGenerator;

/** Something that one command adds, another removes and a third looks for, apart from all other elements. */
record Element(Kind kind, int id, int bytes) {
    /** The commands, in which {@code %} stands for the element's id and {@code $} for its text. */
    enum Kind {
        STRING("SET string:% $", "DEL string:%", "GET string:%"),
        EXPIRING("SET expiring:% $ EX 1000000", "UNLINK expiring:%", "GET expiring:%"),
        LIST("RPUSH list $", "LREM list 0 $", "LPOS list $"),
        SET("SADD set $", "SREM set $", "SISMEMBER set $"),
        HASH("HSET hash % $", "HDEL hash %", "HGET hash %"),
        SORTED_SET("ZADD zset % $", "ZREM zset $", "ZSCORE zset $"),
        EXPIRING_FIELD("HSETEX fields EX 1000000 FIELDS 1 % $", "HDEL fields %", "HGET fields %"),
        INTEGER("SADD integers %", "SREM integers %", "SISMEMBER integers %"),
        ARRAY("ARSET array % $", "ARDEL array %", "ARGET array %"),
        STREAM("XADD stream %-1 field $", "XDEL stream %-1", "XRANGE stream %-1 %-1");

        private final String add;
        private final String remove;
        private final String find;

        Kind(String add, String remove, String find) {
            this.add = add;
            this.remove = remove;
            this.find = find;
        }
    }

    /** On both sides of the sizes at which encodings change, and at which a word is borrowed and not copied. */
    private static final int[] SIZES = {4, 4, 4, 4, 4, 30, 30, 30, 30, 30, 200, 200, 200, 9000, 9000, 140_000};

    static Element draw(int id, RandomGenerator random) {
        return new Element(
                Kind.values()[random.nextInt(Kind.values().length)], id, SIZES[random.nextInt(SIZES.length)]);
    }

    List<String> addition() {
        return fill(kind.add);
    }

    List<String> removal() {
        return fill(kind.remove);
    }

    boolean isIn(Cli cli) {
        Reply found = cli.call(fill(kind.find));
        return switch (kind) {
            case STRING, EXPIRING, HASH, EXPIRING_FIELD, ARRAY -> text().equals(found.plain());
            case LIST, SORTED_SET -> found.plain() != null;
            case SET, INTEGER -> found.integer() == 1;
            case STREAM -> List.of(List.of(id + "-1", List.of("field", text()))).equals(found.plain());
        };
    }

    private String text() {
        return id + "x".repeat(bytes);
    }

    private List<String> fill(String template) {
        return Cli.words(template.replace("%", Integer.toString(id))).stream()
                .map(word -> word.equals("$") ? text() : word)
                .toList();
    }
}

package dev.tazza.differential;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;
import dev.tazza.testing.Reply;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Every way in which a Redis before 7.4 is allowed to differ from Tazza. None of this applies when the reference is
 * Redis 7.4 itself. Patterns match the start of a command in capitals.
 */
final class KnownDifferences {
    /** Settings that Redis 7.0 does not have. */
    static final Set<String> NEWER_SETTINGS = Set.of("set-max-listpack-entries", "set-max-listpack-value");

    /** Commands that are not sent at all, because they would leave the two servers with different data. */
    private static final List<Pattern> OMITTED = Stream.of(
                    // Since 7.2 the last ID cannot be set below one that was deleted.
                    "XSETID",
                    // Hash fields expire since 7.4.
                    "H(P?EXPIRE(AT|TIME)?|P?TTL|PERSIST)\\b")
            .map(Pattern::compile)
            .toList();

    private record Excuse(Pattern commands, Rule rule) {
        Excuse(String commands, Rule rule) {
            this(Pattern.compile(commands, Pattern.DOTALL), rule);
        }
    }

    /** Replies that may differ. Each rule is given Redis's reply, then Tazza's. */
    private static final List<Excuse> EXCUSES = List.of(
            // Small lists and sets are listpacks since 7.2.
            new Excuse(
                    "OBJECT ENCODING",
                    (redis, tazza) -> "listpack".equals(tazza.text()) && says(redis, "quicklist|hashtable")),
            // Since 7.2 a consumer has an active time, and is created by a read or a claim that gets nothing.
            new Excuse(
                    "XINFO (CONSUMERS|GROUPS|STREAM .*FULL)|XGROUP CREATECONSUMER",
                    (redis, tazza) -> redis.type() == tazza.type() && !redis.isError()),
            // The ID + came with 7.4.
            new Excuse("XREAD .* [+]", (redis, tazza) -> says(redis, "ERR Invalid stream ID.*")),
            // This error has named its command since 7.2.
            new Excuse("XREAD", (redis, tazza) -> says(redis, "ERR Unbalanced.*") && says(tazza, "ERR Unbalanced.*")),
            // Since 7.2 SADD picks a set's encoding by its number of arguments, repeats included.
            new Excuse("OBJECT ENCODING", (redis, tazza) -> says(redis, "intset") && says(tazza, "listpack|hashtable")),
            // The same goes for HSET and ZADD.
            new Excuse(
                    "OBJECT ENCODING", (redis, tazza) -> says(redis, "listpack") && says(tazza, "hashtable|skiplist")),
            // WITHSCORE came with 7.2.
            new Excuse("Z(REV)?RANK", (redis, tazza) -> says(redis, "ERR wrong number of arguments.*")),
            // NOVALUES came with 7.4.
            new Excuse("[HSZ]?SCAN .*NOVALUES", (redis, tazza) -> says(redis, "ERR syntax error")),
            // Since 7.2 a double is printed with few digits, and no longer with 17.
            new Excuse("B?Z|GEO|SORT|EXEC|EVAL", Rule.leaves(KnownDifferences::sameDouble)),
            // Since 7.2 the number of a database is checked like any other 32-bit integer.
            new Excuse(
                    "MOVE|COPY|SELECT",
                    (redis, tazza) -> redis.isError() && says(tazza, "ERR value is .*out of range.*")),
            // Since 7.4 the arguments are checked before the key is looked up.
            new Excuse(
                    "BITCOUNT|BITPOS", (redis, tazza) -> says(tazza, "ERR (syntax error|value is not an integer.*)")));

    private KnownDifferences() {}

    static boolean omits(Step step) {
        return OMITTED.stream().anyMatch(step::is);
    }

    static boolean excuses(Step step, Reply redis, Reply tazza) {
        return EXCUSES.stream()
                .anyMatch(excuse -> step.is(excuse.commands()) && excuse.rule().agrees(redis, tazza));
    }

    private static boolean says(Reply reply, String regex) {
        return reply.text() != null && reply.text().matches(regex);
    }

    private static boolean sameDouble(Reply redis, Reply tazza) {
        return Doubles.parse(Slice.of(redis.text())) == Doubles.parse(Slice.of(tazza.text()));
    }
}

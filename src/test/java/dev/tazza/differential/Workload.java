package dev.tazza.differential;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * A source of random commands, drawn evenly from {@link Template templates}. One in twelve is then damaged: it loses an
 * argument, repeats one, has one replaced by junk or changes its letter case.
 *
 * <p>Every workload starts with these words, and may define more or define them anew:
 *
 * <ul>
 *   <li>{@code $key}: one of six, so that commands meet
 *   <li>{@code $int}, {@code $float}: mostly small and valid, sometimes at the limits or malformed
 *   <li>{@code $index}: a small offset from either end, sometimes a huge one
 *   <li>{@code $value}: short words, numbers, binary and long text, often repeated
 *   <li>{@code $ttl}: a time to live, in seconds or milliseconds, that outlasts the test and is far from any other
 *   <li>{@code $pattern}: a glob
 * </ul>
 */
public final class Workload {
    private static final int DAMAGE_ODDS = 12;
    /** None is a valid integer, so junk never asks for a short expiry or a huge allocation. */
    private static final List<String> JUNK = List.of("", "junk", "1x", "-", "01", "nan", "99999999999999999999");

    private record Source(Template template, Rule rule, boolean damaged) {}

    private final Map<String, Template> vocabulary = new HashMap<>();
    private final List<Source> compared = new ArrayList<>();
    private final List<Source> uncompared = new ArrayList<>();

    public Workload() {
        define("key", "k1 | k2 | k3 | k4 | k5 | k6");
        define("limit", "9223372036854775807 | -9223372036854775808 | 9223372036854775806 | 2147483648 | -2147483649");
        define(
                "int",
                "-3..12 | -3..12 | -3..12 | -300..300 | -70000..70000 | <$limit | 9223372036854775808 | +1 |"
                        + " -0 | ' 1' | 1.0>");
        define("index", "-2..3 | -8..8 | -8..8 | 0 | -1 | <-100..100 | -100..100 | $limit>");
        define("decimal", random -> random.nextInt(-20, 100) + "." + random.nextInt(1000));
        define(
                "float",
                "-3..12 | -3..12 | $decimal | $decimal | <1e3 | -2.5E-3 | .5 | 5. | 0x1.8p1 | 1e17 | inf |"
                        + " -inf | nan | 1e | ' 1'>");
        define("binary", random -> text(random, random.nextInt(12), 0, 256));
        define("long", random -> text(random, 30 + random.nextInt(random.nextInt(8) == 0 ? 3000 : 50), 'a', 'e'));
        define(
                "value",
                "<a | b | c | d | e | ab | abc | ''> | <a | b | c | d> | -3..12 | $int | <$binary | $long | $decimal>");
        define("ttl", random -> random.nextInt(1, 1_000_000) + "000000");
        define("pattern", "* | k* | ?1 | a* | *b* | '[a-c]*' | 'k[^12]' | '*[0-9]' | '\\k?' | k1 | ''");
    }

    /** Defines {@code $name} for the templates that follow. */
    public Workload define(String name, String template) {
        vocabulary.put(name, Template.parse(template, vocabulary));
        return this;
    }

    public Workload define(String name, Function<RandomGenerator, String> word) {
        vocabulary.put(name, (random, words) -> words.add(word.apply(random)));
        return this;
    }

    /** Adds commands whose replies have to be equal. */
    public Workload add(String... templates) {
        return add(Rule.EXACT, templates);
    }

    public Workload add(Rule rule, String... templates) {
        return include(compared, rule, true, templates);
    }

    /** Adds commands that are never damaged, because a damaged one might block or depend on chance. */
    public Workload addIntact(Rule rule, String... templates) {
        return include(compared, rule, false, templates);
    }

    /** Adds commands that leave two servers with different data, such as SPOP. Only {@link #commands} draws them. */
    public Workload addUnrepeatable(String... templates) {
        return include(uncompared, Rule.EXACT, false, templates);
    }

    /** Adds the commands of another workload, which keep its vocabulary. */
    public Workload and(Workload other) {
        compared.addAll(other.compared);
        uncompared.addAll(other.uncompared);
        return this;
    }

    /** At least {@code count} commands of every kind, for tests that need random traffic on one server. */
    public List<List<String>> commands(long seed, int count) {
        return draw(Stream.concat(compared.stream(), uncompared.stream()).toList(), seed, count).stream()
                .flatMap(List::stream)
                .map(Step::words)
                .toList();
    }

    /** The steps of each of {@code count} templates. */
    List<List<Step>> groups(long seed, int count) {
        return draw(compared, seed, count);
    }

    private Workload include(List<Source> sources, Rule rule, boolean damaged, String... templates) {
        for (String template : templates) {
            sources.add(new Source(Template.parse(template, vocabulary), rule, damaged));
        }
        return this;
    }

    private static List<List<Step>> draw(List<Source> sources, long seed, int count) {
        RandomGenerator random = new SplittableRandom(seed);
        return Stream.generate(() -> expand(sources.get(random.nextInt(sources.size())), random))
                .limit(count)
                .toList();
    }

    private static List<Step> expand(Source source, RandomGenerator random) {
        List<Step> steps = new ArrayList<>();
        List<String> words = new ArrayList<>();
        source.template().expand(random, words);
        words.add(Template.SEPARATOR);
        for (int end = words.indexOf(Template.SEPARATOR); end >= 0; end = words.indexOf(Template.SEPARATOR)) {
            List<String> command = new ArrayList<>(words.subList(0, end));
            words.subList(0, end + 1).clear();
            if (source.damaged() && random.nextInt(DAMAGE_ODDS) == 0) {
                damage(command, random);
            }
            steps.add(new Step(command, source.rule()));
        }
        return steps;
    }

    private static void damage(List<String> words, RandomGenerator random) {
        String junk = JUNK.get(random.nextInt(JUNK.size()));
        if (words.size() == 1) {
            words.add(junk);
            return;
        }
        int at = random.nextInt(1, words.size());
        switch (random.nextInt(5)) {
            case 0 -> words.remove(at);
            case 1 -> words.add(at, words.get(at));
            case 2 -> words.set(at, junk);
            case 3 -> words.add(junk);
            default -> words.replaceAll(word -> word.matches("[A-Z_]+") ? word.toLowerCase(Locale.ROOT) : word);
        }
    }

    private static String text(RandomGenerator random, int length, int least, int bound) {
        return new String(random.ints(length, least, bound).toArray(), 0, length);
    }
}

package dev.tazza.fuzz;

import dev.tazza.testing.Cli;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes calls that follow a command's syntax. Most words are sensible, so that the odd extreme one is reached. */
final class CallGenerator {
    static final List<String> EXTREME_INTEGERS = Cli.words("0 -1 1 -2 63 64 255 256 65535 65536 16777216 1073741824 "
            + "2147483646 2147483647 2147483648 -2147483647 -2147483648 -2147483649 4294967295 4294967296 4294967297 "
            + "281474976710655 281474976710656 9007199254740993 9223372036854775 1152921504606846976 "
            + "4611686018427387903 4611686018427387904 -4611686018427387904 9223372036854775806 9223372036854775807 "
            + "-9223372036854775807 -9223372036854775808 9223372036854775808 18446744073709551615");

    private static final List<String> EXTREME_WORDS = Stream.concat(
                    Cli.words("\"\" \" \" nan -nan inf -inf +inf (inf (nan ( [ - + * $ > # -0 0.0 1e308 -1e308 1e309 "
                                    + "5e-324 1e-400 1e4932 1e99999999999 0x1p1023 180 -180 85.05112878 90 1e18 "
                                    + "#9223372036854775807 #1152921504606846976 i64 u63 u64 i0 0-0 (0-0 0-* "
                                    + "18446744073709551615-18446744073709551615 18446744073709551615-* "
                                    + "(18446744073709551615-18446744073709551615 *->* \"\\x00\" \"\\xff\\xfe\" "
                                    + "\"a\\r\\n+OK\" %s%n{} \\ [^ [a-")
                            .stream(),
                    Stream.of("9".repeat(5000), "x".repeat(70_000), "*a".repeat(600), "0." + "0".repeat(6000) + "1"))
            .toList();

    /** Sensible values, by a pattern of the argument's name. The first match counts. */
    private static final List<Map.Entry<Pattern, List<String>>> SENSIBLE = List.of(
            sensible("group", "group"),
            sensible("consumer", "consumer other"),
            sensible("encoding", "i8 u8 i64 u63 i1"),
            sensible("script", "\"return {KEYS, ARGV}\" \"return tonumber(ARGV[1])\" \"return {err=ARGV[1]}\""),
            sensible("function", "echo"),
            sensible("function-code", "\"#!lua name=other\\nredis.register_function('other', function() end)\""),
            sensible("library-name", "library"),
            sensible("cursor|.*db|index\\d|bit", "0 1"),
            sensible("protover", "2 3"),
            sensible("rule", "on +@all -get +get|a ~* %R~a &a (+set ~b) >a #a reset"),
            sensible("command(-name)?", "get eval sort xread zunionstore migrate lmpop georadius"),
            sensible(".*pattern", "* a* hash*->a nosort #"),
            sensible("unix-time-seconds", "4102444800"),
            sensible("unix-time-milliseconds", "4102444800000"),
            sensible("field|member\\d?|element|pivot", "a b c 1"));

    /** Any other token comes once, before all of its values. */
    private static final Set<String> REPEATED_TOKENS = Set.of("GET", "PREFIX");

    private static final List<String> STREAM_IDS = Cli.words("0 1-1 2-0 3 5-0 9-9");
    private static final List<String> LEXICAL_BOUNDS = Cli.words("- + [a (c");
    private static final List<String> SMALL_NUMBERS = Cli.words("0 1 1 2 3 100");

    private final CommandShape command;
    private final RandomGenerator random;
    private final List<String> payloads;
    private final List<String> words = new ArrayList<>();

    /** How often each repeated argument comes in the call being made. */
    private int repetitions;

    private int extremePercent;

    /** {@code payloads} are sound ones: the first of the functions, the rest of keys. */
    CallGenerator(CommandShape command, RandomGenerator random, List<String> payloads) {
        this.command = command;
        this.random = random;
        this.payloads = payloads;
    }

    /** The words after the command's name. Now and then one is missing or doubled. */
    List<String> extreme() {
        generate(1 + random.nextInt(3), 10 + random.nextInt(50));
        int at = random.nextInt(words.size() + 1);
        switch (random.nextInt(25)) {
            case 0 -> words.subList(at, words.size()).clear();
            case 1 -> words.add(at, pick(EXTREME_WORDS));
            case 2 -> words.addAll(List.copyOf(words.subList(at, words.size())));
            default -> {}
        }
        return List.copyOf(words);
    }

    /** Sensible words, in which whatever may repeat does so this often, with names that differ. */
    List<String> repeating(int times) {
        generate(times, 0);
        return List.copyOf(words);
    }

    private void generate(int times, int percent) {
        words.clear();
        repetitions = times;
        extremePercent = percent;
        command.arguments().forEach(argument -> add(argument, 0));
    }

    private void add(CommandShape.Argument argument, int ordinal) {
        if (argument.isOptional() && !(isLong() && argument.holdsRepetition()) && random.nextBoolean()) {
            return;
        }
        int times = argument.repeats() && ordinal == 0 ? repetitions : 1;
        for (int i = 0; i < times; i++) {
            int place = argument.repeats() ? i + 1 : ordinal;
            if (argument.token() != null && (i == 0 || REPEATED_TOKENS.contains(argument.token()))) {
                words.add(argument.token());
            }
            switch (argument.type()) {
                case "pure-token" -> {}
                case "oneof" -> add(pick(argument.parts()), place);
                case "block" -> argument.parts().forEach(part -> add(part, place));
                default -> words.add(value(argument, place));
            }
        }
    }

    private String value(CommandShape.Argument argument, int ordinal) {
        boolean key = argument.type().equals("key");
        if (random.nextInt(key ? 1000 : 100) < extremePercent) {
            return pick(
                    random.nextInt(4) < (argument.type().equals("integer") ? 3 : 2) ? EXTREME_INTEGERS : EXTREME_WORDS);
        }
        if (argument.name().matches("numkeys|numfields")) {
            return Integer.toString(repetitions);
        }
        if (isLong() && ordinal > 0 && !argument.name().matches("encoding|id|longitude|latitude")) {
            return argument.name().equals("rule") ? "~" + ordinal : Integer.toString(1_000_000 + ordinal);
        }
        if (key) {
            return pick(random.nextInt(5) == 0 && !isLong() ? SampleKeys.ALL : SampleKeys.of(command.group()));
        }
        return pick(sensibleFor(argument.name()));
    }

    private List<String> sensibleFor(String name) {
        if (name.equals("serialized-value")) {
            return command.group().equals("scripting") ? payloads.subList(0, 1) : payloads;
        }
        if (name.equals("username") && command.name().equals("acl|dryrun")) {
            return List.of("default");
        }
        if (command.group().equals("stream") && name.matches(".*id|start|end")) {
            return command.name().equals("xreadgroup") && random.nextBoolean() ? List.of(">") : STREAM_IDS;
        }
        if (command.name().contains("lex") && name.matches("min|max")) {
            return LEXICAL_BOUNDS;
        }
        return SENSIBLE.stream()
                .filter(entry -> entry.getKey().matcher(name).matches())
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(SMALL_NUMBERS);
    }

    private boolean isLong() {
        return extremePercent == 0;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static Map.Entry<Pattern, List<String>> sensible(String names, String values) {
        return Map.entry(Pattern.compile(names), Cli.words(values));
    }
}

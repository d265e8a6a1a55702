package dev.tazza.differential;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A grammar for random commands.
 *
 * <pre>
 * WORD  'any text'    itself; quote what holds a space or one of []&lt;&gt;{}|;
 * -3..10              an integer in that range
 * $name               what the vocabulary defines; text before it is a prefix, as in ($score or '[$member'
 * &lt;a | b c&gt;           one of the alternatives
 * [a | b c]           one of them, or half the time nothing
 * {a | b c}           one to four of them, and now and then dozens
 * a ; b               two commands in a row
 * </pre>
 */
@FunctionalInterface
interface Template {
    /** Parts two commands among the words. No byte has this value. */
    String SEPARATOR = "\uffff";

    void expand(RandomGenerator random, List<String> words);

    static Template parse(String source, Map<String, Template> vocabulary) {
        return new Parser(source, vocabulary).alternatives("");
    }

    /** Reads the grammar by recursive descent. */
    final class Parser {
        private static final Pattern TOKEN = Pattern.compile("'[^']*'|[\\[\\]<>{}|;]|[^\\s\\[\\]<>{}|;']+");
        private static final Pattern RANGE = Pattern.compile("(-?\\d+)\\.\\.(-?\\d+)");
        private static final Pattern VARIABLE = Pattern.compile("(.*)\\$([a-z]\\w*)");

        private final Deque<String> tokens = new ArrayDeque<>();
        private final Map<String, Template> vocabulary;
        private final String source;

        private Parser(String source, Map<String, Template> vocabulary) {
            this.source = source;
            this.vocabulary = vocabulary;
            TOKEN.matcher(source).results().forEach(token -> tokens.add(token.group()));
            tokens.add("");
        }

        private Template alternatives(String closer) {
            List<List<Template>> choices = new ArrayList<>(List.of(new ArrayList<>()));
            for (String token = tokens.remove(); !token.equals(closer); token = tokens.remove()) {
                if (token.equals("|")) {
                    choices.add(new ArrayList<>());
                } else {
                    choices.get(choices.size() - 1).add(part(token));
                }
            }
            return (random, words) ->
                    choices.get(random.nextInt(choices.size())).forEach(part -> part.expand(random, words));
        }

        private Template part(String token) {
            return switch (token) {
                case "<" -> alternatives(">");
                case "[" -> repeated(alternatives("]"), random -> random.nextInt(2));
                case "{" -> repeated(alternatives("}"), random -> 1 + random.nextInt(random.nextInt(20) == 0 ? 80 : 4));
                case ";" -> (random, words) -> words.add(SEPARATOR);
                case "", ">", "]", "}" -> throw new IllegalArgumentException("Unbalanced brackets in " + source);
                default -> word(token.startsWith("'") ? token.substring(1, token.length() - 1) : token);
            };
        }

        private static Template repeated(Template body, ToIntFunction<RandomGenerator> times) {
            return (random, words) -> {
                for (int left = times.applyAsInt(random); left > 0; left--) {
                    body.expand(random, words);
                }
            };
        }

        private Template word(String text) {
            Matcher range = RANGE.matcher(text);
            if (range.matches()) {
                long least = Long.parseLong(range.group(1));
                long most = Long.parseLong(range.group(2));
                return (random, words) -> words.add(Long.toString(random.nextLong(least, most + 1)));
            }
            Matcher variable = VARIABLE.matcher(text);
            if (!variable.matches()) {
                return (random, words) -> words.add(text);
            }
            String prefix = variable.group(1);
            Template definition = requireNonNull(vocabulary.get(variable.group(2)), text + " is not defined");
            return (random, words) -> {
                int first = words.size();
                definition.expand(random, words);
                if (!prefix.isEmpty()) {
                    words.set(first, prefix + words.get(first));
                }
            };
        }
    }
}

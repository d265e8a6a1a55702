package dev.tazza.differential;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import java.util.List;
import java.util.stream.Collectors;

/** One command, and the rule by which its replies are compared. */
public record Step(List<String> words, Rule rule) {
    static Step of(Rule rule, String... words) {
        return new Step(List.of(words), rule);
    }

    /** As it would be typed into redis-cli. */
    @Override
    public String toString() {
        return words.stream()
                .map(word -> word.matches("[!#-&(-\\[\\]-~]+") ? word : Words.quote(Slice.of(word)))
                .collect(Collectors.joining(" "));
    }
}

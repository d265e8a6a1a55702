package dev.tazza.config;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.type.InvalidSettingException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One line of configuration, with one character to a byte.
 *
 * @param source the file that it is in, or what stands in for one
 * @param line its number there, from 1
 */
public record Directive(String source, int line, String text) {
    /** The words of a line; none for a comment; null if its quotes do not pair up. */
    public static @Nullable List<String> split(String text) {
        if (text.stripLeading().startsWith("#")) {
            return List.of();
        }
        List<Slice> words = Words.split(Slice.of(text));
        return words == null ? null : words.stream().map(Slice::toString).toList();
    }

    /** The words after the name. */
    public List<String> arguments() {
        List<String> words = requireNonNull(split(text));
        return words.subList(1, words.size());
    }

    /** An error that says where this line is and does not quote it, as it may hold a secret. */
    public InvalidSettingException error(String reason) {
        return new InvalidSettingException(
                source + ":" + line + ": " + Slice.of(reason).toUtf8());
    }
}

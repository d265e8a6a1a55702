package dev.tazza.config.file;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Wildcards in file names, as a shell expands them. */
final class PathPatterns {
    private PathPatterns() {}

    /** The files that an absolute pattern matches, in order. A path without wildcards is itself, there or not. */
    static List<Path> expand(Path pattern) throws IOException {
        if (!hasWildcard(pattern) || Files.exists(pattern)) {
            return List.of(pattern);
        }
        List<Path> matches = List.of(requireNonNull(pattern.getRoot()));
        for (Path part : pattern) {
            List<Path> deeper = new ArrayList<>();
            for (Path directory : matches) {
                deeper.addAll(
                        hasWildcard(part) ? children(directory, part.toString()) : List.of(directory.resolve(part)));
            }
            matches = deeper;
        }
        return matches.stream().filter(Files::isRegularFile).sorted().toList();
    }

    private static List<Path> children(Path directory, String pattern) throws IOException {
        if (!Files.isDirectory(directory)) {
            return List.of();
        }
        Slice glob = Slice.ofUtf8(pattern.replace("[!", "[^"));
        try (Stream<Path> all = Files.list(directory)) {
            return all.filter(child -> {
                        String name = String.valueOf(child.getFileName());
                        return (pattern.startsWith(".") || !name.startsWith("."))
                                && Glob.matches(glob, Slice.ofUtf8(name));
                    })
                    .toList();
        }
    }

    private static boolean hasWildcard(Path path) {
        String text = path.toString();
        return text.contains("*") || text.contains("?") || text.contains("[");
    }
}

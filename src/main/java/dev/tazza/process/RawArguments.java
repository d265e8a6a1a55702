package dev.tazza.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.InvalidSettingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The arguments of the process as bytes. The JVM decodes them by the locale, and under {@code LC_ALL=C}, the default of
 * many containers, that destroys every byte outside ASCII. Linux keeps the originals in {@code /proc}.
 */
public final class RawArguments {
    private static final char UNDECODED = '\uFFFD';

    private RawArguments() {}

    /** Throws {@link InvalidSettingException} if some bytes are lost for good. */
    public static List<Slice> of(List<String> decoded) {
        if (decoded.stream().allMatch(argument -> argument.indexOf(UNDECODED) < 0)) {
            return decoded.stream().map(Slice::ofUtf8).toList();
        }
        try {
            return recover(decoded, Files.readString(Path.of("/proc/self/cmdline"), ISO_8859_1));
        } catch (IOException absent) {
            throw lost();
        }
    }

    /** The program's arguments end the command line, unless the launcher took them from an {@code @file}. */
    static List<Slice> recover(List<String> decoded, String commandLine) {
        List<String> all = List.of(commandLine.split("\0", -1));
        int end = all.size() - 1;
        List<String> raw = all.subList(Math.max(0, end - decoded.size()), end);
        if (!asciiOf(raw).equals(asciiOf(decoded))) {
            throw lost();
        }
        return raw.stream().map(Slice::of).toList();
    }

    private static List<String> asciiOf(List<String> arguments) {
        return arguments.stream()
                .map(argument -> argument.replaceAll("\\P{ASCII}", ""))
                .toList();
    }

    private static InvalidSettingException lost() {
        return new InvalidSettingException("an argument is not text in this locale; use a UTF-8 locale, or a file");
    }
}

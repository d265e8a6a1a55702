package dev.tazza.command.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** What the operating system says of this process. Without {@code /proc}, the JVM's nearest figure stands in. */
final class ProcessFigures {
    private static final double CLOCK_TICKS_PER_SECOND = 100;
    /** Counted from the field after the command's name, which may itself hold spaces. */
    private static final int USER_TICKS_FIELD = 11;

    record CpuSeconds(double user, double system) {}

    private ProcessFigures() {}

    static long residentBytes() {
        return kibibytes("/proc/self/status", "\nVmRSS:")
                .orElseGet(() -> Runtime.getRuntime().totalMemory());
    }

    static Optional<Long> systemMemoryBytes() {
        return kibibytes("/proc/meminfo", "MemTotal:");
    }

    static CpuSeconds processCpu() {
        return cpu("/proc/self/stat")
                .orElseGet(() -> new CpuSeconds(
                        ProcessHandle.current()
                                        .info()
                                        .totalCpuDuration()
                                        .orElse(Duration.ZERO)
                                        .toMillis()
                                / 1e3,
                        0));
    }

    static Optional<CpuSeconds> threadCpu() {
        return cpu("/proc/thread-self/stat");
    }

    private static Optional<CpuSeconds> cpu(String file) {
        return read(file)
                .map(line -> line.substring(line.lastIndexOf(')') + 2).split(" ", -1))
                .map(fields -> new CpuSeconds(
                        Long.parseLong(fields[USER_TICKS_FIELD]) / CLOCK_TICKS_PER_SECOND,
                        Long.parseLong(fields[USER_TICKS_FIELD + 1]) / CLOCK_TICKS_PER_SECOND));
    }

    private static Optional<Long> kibibytes(String file, String label) {
        return read(file).filter(text -> text.contains(label)).map(text -> {
            int start = text.indexOf(label) + label.length();
            return Long.parseLong(
                            text.substring(start, text.indexOf("kB", start)).trim())
                    << 10;
        });
    }

    private static Optional<String> read(String file) {
        try {
            return Optional.of(Files.readString(Path.of(file), ISO_8859_1));
        } catch (IOException absent) {
            return Optional.empty();
        }
    }
}

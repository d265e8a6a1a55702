package dev.tazza.command.info;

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

    /** Reads a line such as {@code VmRSS: 1234 kB}, in bytes. A regular expression would lengthen INFO's pause. */
    private static Optional<Long> kibibytes(String file, String label) {
        String text = read(file).orElse("");
        int start = text.indexOf(label);
        if (start < 0) {
            return Optional.empty();
        }
        String number = text.substring(start + label.length(), text.indexOf("kB", start));
        return Optional.of(Long.parseLong(number.trim()) << 10);
    }

    private static Optional<String> read(String file) {
        try {
            return Optional.of(Files.readString(Path.of(file), ISO_8859_1));
        } catch (IOException absent) {
            return Optional.empty();
        }
    }
}

package dev.tazza.process;

import ch.qos.logback.classic.Level;
import dev.tazza.config.Settings;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;

/**
 * An event as text, in the layout that {@code log-format} names.
 *
 * <pre>
 * legacy  7:M 24 Dec 2026 12:00:00.000 * Ready
 * logfmt  pid=7 role=primary timestamp="24 Dec 2026 12:00:00.000" level=notice message="Ready"
 * json    {"pid":7,"role":"primary","timestamp":"24 Dec 2026 12:00:00.000","level":"notice","message":"Ready"}
 * </pre>
 */
final class LogLayout {
    private static final String MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";

    private final Settings settings;
    private final long pid;

    LogLayout(Settings settings, long pid) {
        this.settings = settings;
        this.pid = pid;
    }

    /** {@code lines} are the message and then any stack trace, all without control characters. */
    String format(long epochMillis, Level level, List<String> lines) {
        boolean primary = settings.replication.replicaof.get() == null;
        String role = primary ? "primary" : "replica";
        String time = timestamp(epochMillis);
        return switch (settings.general.logFormat.get()) {
            case LEGACY ->
                pid + (primary ? ":M " : ":S ") + time + ' ' + mark(level) + ' ' + String.join("\n    ", lines) + '\n';
            case LOGFMT ->
                "pid=" + pid + " role=" + role + " timestamp=\"" + time + "\" level=" + name(level) + " message="
                        + quoted(lines) + '\n';
            case JSON ->
                "{\"pid\":" + pid + ",\"role\":\"" + role + "\",\"timestamp\":\"" + time + "\",\"level\":\""
                        + name(level) + "\",\"message\":" + quoted(lines) + "}\n";
        };
    }

    private String timestamp(long epochMillis) {
        return switch (settings.general.logTimestampFormat.get()) {
            case LEGACY -> {
                StringBuilder time = new StringBuilder();
                appendTime(time, epochMillis);
                yield time.toString();
            }
            case ISO8601 ->
                DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSxxx", Locale.ROOT)
                        .format(Instant.ofEpochMilli(epochMillis).atZone(ZoneId.systemDefault()));
            case MILLISECONDS -> Long.toString(epochMillis);
        };
    }

    private static String quoted(List<String> lines) {
        return '"'
                + String.join("\n", lines)
                        .replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("\n", "\\n")
                + '"';
    }

    private static String name(Level level) {
        return switch (level.toInt()) {
            case Level.TRACE_INT -> "debug";
            case Level.DEBUG_INT -> "verbose";
            case Level.INFO_INT -> "notice";
            default -> "warning";
        };
    }

    /** By hand, because loading a date formatter would take a good part of the start. */
    private static void appendTime(StringBuilder line, long epochMillis) {
        long localMillis = epochMillis + TimeZone.getDefault().getOffset(epochMillis);
        LocalDateTime time = LocalDateTime.ofEpochSecond(localMillis / 1000, 0, ZoneOffset.UTC);
        int month = 3 * (time.getMonthValue() - 1);
        line.append(padded(time.getDayOfMonth(), 100))
                .append(' ')
                .append(MONTHS, month, month + 3)
                .append(' ')
                .append(time.getYear());
        line.append(' ').append(padded(time.getHour(), 100)).append(':').append(padded(time.getMinute(), 100));
        line.append(':').append(padded(time.getSecond(), 100)).append('.').append(padded(localMillis % 1000, 1000));
    }

    private static String padded(long number, int bound) {
        return Long.toString(bound + number).substring(1);
    }

    private static char mark(Level level) {
        return switch (level.toInt()) {
            case Level.TRACE_INT -> '.';
            case Level.DEBUG_INT -> '-';
            case Level.INFO_INT -> '*';
            default -> '#';
        };
    }
}

package dev.tazza.metrics;

import static java.util.Objects.requireNonNull;

import io.prometheus.metrics.model.snapshots.Labels;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Turns the fields of INFO into the samples that redis_exporter would make of them. */
final class InfoMetrics {
    private static final Pattern NUMBERED = Pattern.compile("(db|slave)\\d+");
    private static final String COMMAND = "cmdstat_";
    private static final String ERROR = "errorstat_";
    private static final List<String> INSTANCE_FIELDS = List.of(
            "maxmemory_policy",
            "os",
            "process_id",
            "redis_build_id",
            "redis_mode",
            "redis_version",
            "role",
            "run_id",
            "tcp_port");
    private static final List<String> PRIMARY_FIELDS =
            List.of("master_last_io_seconds_ago", "master_sync_in_progress", "slave_repl_offset");

    private final Map<String, String> info;
    private final Families families;

    InfoMetrics(Map<String, String> info, Families families) {
        this.info = info;
        this.families = families;
    }

    void addAll() {
        ExporterNames.FIELD_OF_METRIC.forEach((metric, field) -> addField(metric, field, Labels.EMPTY));
        families.add("instance_info", "What this server is.", labels(INSTANCE_FIELDS), 1);
        if (info.containsKey("master_host")) {
            Labels primary = labels(List.of("master_host", "master_port"));
            addField("master_link_up", "master_link_status", primary);
            PRIMARY_FIELDS.forEach(field -> addField(field, field, primary));
        }
        info.forEach(this::addCompound);
    }

    private void addField(String metric, String field, Labels labels) {
        String value = info.get(field);
        if (value != null) {
            double number = switch (value) {
                case "ok", "up" -> 1;
                case "err", "down" -> 0;
                default -> Double.parseDouble(value);
            };
            families.add(metric, "The " + field + " field of INFO.", labels, number);
        }
    }

    private Labels labels(List<String> fields) {
        return Labels.of(
                fields,
                fields.stream().map(field -> info.getOrDefault(field, "")).toList());
    }

    private void addCompound(String field, String value) {
        if (field.startsWith(COMMAND)) {
            addCommand(Labels.of("cmd", field.substring(COMMAND.length())), Parts.of(value));
        } else if (field.startsWith(ERROR)) {
            Labels code = Labels.of("err", field.substring(ERROR.length()));
            families.add("errors_total", "Error replies.", code, Parts.of(value).number("count"));
        } else if (NUMBERED.matcher(field).matches()) {
            if (field.startsWith("db")) {
                addDatabase(Labels.of("db", field), Parts.of(value));
            } else {
                addReplica(Parts.of(value));
            }
        }
    }

    private void addCommand(Labels command, Parts parts) {
        families.add("commands_total", "Calls that ran.", command, parts.number("calls"));
        families.add("commands_duration_seconds_total", "Time that calls took.", command, parts.number("usec") / 1e6);
        families.add("commands_rejected_calls_total", "Calls refused unrun.", command, parts.number("rejected_calls"));
        families.add("commands_failed_calls_total", "Calls that gave an error.", command, parts.number("failed_calls"));
    }

    private void addDatabase(Labels database, Parts parts) {
        families.add("db_keys", "Keys in the database.", database, parts.number("keys"));
        families.add("db_keys_expiring", "Keys that have a time to live.", database, parts.number("expires"));
        families.add("db_avg_ttl_seconds", "The mean time to live.", database, parts.number("avg_ttl") / 1e3);
    }

    private void addReplica(Parts parts) {
        Labels replica = Labels.of(
                "slave_ip", parts.text("ip"), "slave_port", parts.text("port"), "slave_state", parts.text("state"));
        families.add("connected_slave_offset_bytes", "What a replica has confirmed.", replica, parts.number("offset"));
        families.add(
                "connected_slave_lag_seconds", "Time since a replica last confirmed.", replica, parts.number("lag"));
    }

    /** A value of the form {@code name=value,name=value}. */
    private record Parts(Map<String, String> byName) {
        static Parts of(String value) {
            Map<String, String> byName = new HashMap<>();
            for (String part : value.split(",", -1)) {
                int equals = part.indexOf('=');
                byName.put(part.substring(0, Math.max(0, equals)), part.substring(equals + 1));
            }
            return new Parts(byName);
        }

        String text(String name) {
            return requireNonNull(byName.get(name), name);
        }

        double number(String name) {
            return Double.parseDouble(text(name));
        }
    }
}

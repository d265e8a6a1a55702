package dev.tazza.engine.report;

import dev.tazza.bytes.Doubles;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Where each feature says what INFO shows of it. */
public final class InfoSections {
    /** In the order in which INFO gives them. */
    public enum Section {
        SERVER,
        CLIENTS,
        MEMORY,
        PERSISTENCE,
        THREADS,
        STATS,
        REPLICATION,
        CPU,
        HOTKEYS,
        MODULES,
        COMMANDSTATS,
        ERRORSTATS,
        LATENCYSTATS,
        CLUSTER,
        KEYSPACE,
        KEYSIZES
    }

    /** The fields of one section as they are gathered. */
    public static final class Fields {
        private static final int USUAL_CAPACITY = 128;

        private final Map<String, String> values = new LinkedHashMap<>(USUAL_CAPACITY);

        /** Line breaks in the value become spaces. */
        public Fields put(String name, String value) {
            values.put(name, value.replace('\r', ' ').replace('\n', ' '));
            return this;
        }

        /** For the one kind of field that has several lines. Its value then holds the later lines whole. */
        public Fields putAgain(String name, String line) {
            values.merge(name, line, (earlier, later) -> earlier + "\r\n" + name + ':' + later);
            return this;
        }

        public Fields put(String name, long value) {
            values.put(name, Long.toString(value));
            return this;
        }

        public Fields put(String name, boolean value) {
            return put(name, value ? 1 : 0);
        }

        /** The number, and then a field named with {@code _human} that gives it in the largest unit that fits. */
        public Fields putBytes(String name, long bytes) {
            int power = bytes < 1024 ? 0 : (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes)) / 10;
            String human = power == 0
                    ? bytes + "B"
                    : Doubles.fixed((double) bytes / (double) (1L << (10 * power)), 2) + "BKMGTPE".charAt(power);
            return put(name, bytes).put(name + "_human", human);
        }

        /** With two decimals. */
        public Fields put(String name, double value) {
            return put(name, Doubles.fixed(value, 2));
        }
    }

    private final Map<Section, List<Consumer<Fields>>> sources = new EnumMap<>(Section.class);

    public void add(Section section, Consumer<Fields> source) {
        sources.computeIfAbsent(section, none -> new ArrayList<>()).add(source);
    }

    /** The fields as of now, in the order in which their sources were added. */
    public Map<String, String> read(Section section) {
        Fields fields = new Fields();
        sources.getOrDefault(section, List.of()).forEach(source -> source.accept(fields));
        return fields.values;
    }
}

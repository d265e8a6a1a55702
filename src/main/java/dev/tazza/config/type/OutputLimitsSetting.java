package dev.tazza.config.type;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;

/** How much unsent output a client of each class may have. */
public final class OutputLimitsSetting extends ListSetting {
    /** A client is closed above the hard limit, or after so long above the soft one. Zero bytes is no limit. */
    public record Limit(long hardBytes, long softBytes, long softSeconds) {}

    private static final List<String> CLASSES = List.of("normal", "slave", "pubsub");
    private static final int WORDS_PER_CLASS = 4;
    private static final String MALFORMED =
            "Error in hard, soft or soft_seconds setting in buffer limit configuration.";

    private Limit[] limits = {new Limit(0, 0, 0), new Limit(256 << 20, 64 << 20, 60), new Limit(32 << 20, 8 << 20, 60)};

    public OutputLimitsSetting(String names) {
        super(names);
    }

    public Limit normal() {
        return limits[0];
    }

    public Limit replica() {
        return limits[1];
    }

    public Limit pubsub() {
        return limits[2];
    }

    @Override
    public String accepts() {
        return "normal, replica or pubsub; size; size; integer";
    }

    /** A class that is not named keeps its limit. */
    @Override
    protected void take(List<String> words) {
        if (words.size() % WORDS_PER_CLASS != 0) {
            throw new InvalidSettingException("Wrong number of arguments in buffer limit configuration.");
        }
        Limit[] read = limits.clone();
        for (int i = 0; i < words.size(); i += WORDS_PER_CLASS) {
            String name = words.get(i).toLowerCase(Locale.ROOT);
            int index = CLASSES.indexOf(name.equals("replica") ? "slave" : name);
            if (index < 0) {
                throw new InvalidSettingException("Invalid client class specified in buffer limit configuration.");
            }
            long seconds = NumberSetting.parseInteger(words.get(i + 3), MALFORMED);
            if (seconds < 0) {
                throw new InvalidSettingException(MALFORMED);
            }
            read[index] = new Limit(bytes(words.get(i + 1)), bytes(words.get(i + 2)), seconds);
        }
        limits = read;
    }

    @Override
    public List<String> words() {
        return spell(Long::toString);
    }

    @Override
    public List<String> lines() {
        return spell(ByteSizes::format).stream()
                .map(line -> line.replace("slave", "replica"))
                .toList();
    }

    private List<String> spell(LongFunction<String> size) {
        List<String> classes = new ArrayList<>();
        for (int i = 0; i < limits.length; i++) {
            Limit limit = limits[i];
            classes.add(String.join(
                    " ",
                    CLASSES.get(i),
                    size.apply(limit.hardBytes),
                    size.apply(limit.softBytes),
                    Long.toString(limit.softSeconds)));
        }
        return classes;
    }

    private static long bytes(String text) {
        return ByteSizes.saturate(ByteSizes.parse(text).orElseThrow(() -> new InvalidSettingException(MALFORMED)));
    }
}

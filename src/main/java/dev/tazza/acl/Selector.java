package dev.tazza.acl;

import dev.tazza.bytes.Ascii;
import dev.tazza.bytes.Slice;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Commands, with the databases, keys and channels that they may be used on. A call must fit within a single selector. */
public final class Selector {
    /** Ways of using a key, as bits. A command that only looks at a key's type or size needs neither. */
    public static final int READ = 1;

    public static final int WRITE = 2;

    private static final Slice ANYTHING = Slice.of("*");

    private final Map<Slice, Integer> keys = new LinkedHashMap<>();
    private final Set<Slice> channels = new LinkedHashSet<>();
    private boolean allKeys;
    private boolean allChannels;
    private CommandRules commands = new CommandRules(false);
    private DatabaseRules databases = DatabaseRules.ALL;

    /** By the ways of use that a key needs. Each is built at its first use, by when the selector no longer changes. */
    private final @Nullable PatternIndex[] keyIndexes = new PatternIndex[(READ | WRITE) + 1];

    private @Nullable PatternIndex channelIndex;

    Selector(boolean allChannels) {
        this.allChannels = allChannels;
    }

    /** Whether {@code text} would still be one word on a line of a file. */
    public static boolean isOneWord(String text) {
        return text.chars().noneMatch(c -> c == 0 || Ascii.isSpace(c));
    }

    public boolean allowsCommand(int id, @Nullable Slice firstArgument) {
        return commands.allows(id, firstArgument);
    }

    public DatabaseRules databases() {
        return databases;
    }

    public boolean hasAllKeys() {
        return allKeys;
    }

    public boolean readsEveryKey() {
        return allKeys || (keys.getOrDefault(ANYTHING, 0) & READ) != 0;
    }

    public boolean allowsKey(Slice key, int uses) {
        PatternIndex index = keyIndexes[uses];
        if (index == null) {
            index = new PatternIndex(keys.entrySet().stream()
                    .filter(pattern -> (pattern.getValue() & uses) == uses)
                    .map(Map.Entry::getKey)
                    .toList());
            keyIndexes[uses] = index;
        }
        return allKeys || index.anyMatches(key);
    }

    /** A pattern to subscribe to is allowed only if a rule gives exactly that pattern. */
    public boolean allowsChannel(Slice channel, boolean isPattern) {
        if (allChannels || isPattern) {
            return allChannels || channels.contains(channel);
        }
        if (channelIndex == null) {
            channelIndex = new PatternIndex(channels);
        }
        return channelIndex.anyMatches(channel);
    }

    public String describeCommands() {
        return commands.describe();
    }

    public String describeKeys() {
        StringJoiner text = new StringJoiner(" ");
        keys.forEach((pattern, uses) -> text.add((uses == READ ? "%R~" : uses == WRITE ? "%W~" : "~") + pattern));
        return allKeys ? "~*" : text.toString();
    }

    public String describeChannels() {
        return allChannels
                ? "&*"
                : channels.stream().map(pattern -> "&" + pattern).collect(Collectors.joining(" "));
    }

    String describe() {
        return Stream.of(
                        describeKeys(),
                        allChannels ? "" : "resetchannels",
                        describeChannels(),
                        databases.rule(),
                        describeCommands())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" "));
    }

    boolean allowsEverything() {
        return allKeys && allChannels && databases.all() && commands.allowsAll();
    }

    Selector copy() {
        Selector copy = new Selector(allChannels);
        copy.allKeys = allKeys;
        copy.databases = databases;
        copy.keys.putAll(keys);
        copy.channels.addAll(channels);
        copy.commands = commands.copy();
        return copy;
    }

    void apply(String rule, CommandCatalog catalog) {
        switch (rule.toLowerCase(Locale.ROOT)) {
            case "allkeys", "~*" -> resetKeys(true);
            case "resetkeys" -> resetKeys(false);
            case "allchannels", "&*" -> resetChannels(true);
            case "resetchannels" -> resetChannels(false);
            case "alldbs" -> databases = DatabaseRules.ALL;
            case "resetdbs" -> databases = DatabaseRules.NONE;
            case "allcommands", "+@all" -> commands = new CommandRules(true);
            case "nocommands", "-@all" -> commands = new CommandRules(false);
            default -> {
                switch (rule.charAt(0)) {
                    case '~', '%' -> addKeys(rule);
                    case '&' -> addChannels(rule.substring(1));
                    case '+', '-' -> commands.apply(rule.charAt(0) == '+', rule.substring(1), catalog);
                    default -> limitDatabases(rule);
                }
            }
        }
    }

    private void limitDatabases(String rule) {
        if (!Ascii.lowerCase(rule).startsWith(DatabaseRules.PREFIX)) {
            throw InvalidRuleException.syntax();
        }
        databases = DatabaseRules.parse(rule.substring(DatabaseRules.PREFIX.length()));
    }

    private void resetKeys(boolean all) {
        allKeys = all;
        keys.clear();
    }

    private void resetChannels(boolean all) {
        allChannels = all;
        channels.clear();
    }

    private void addKeys(String rule) {
        if (allKeys) {
            throw pointless("keys", "patterns");
        }
        // Without a tilde the pattern is empty.
        String[] parts = rule.split("~", 2);
        int uses = switch (parts[0].toUpperCase(Locale.ROOT)) {
            case "%R" -> READ;
            case "%W" -> WRITE;
            case "", "%RW", "%WR" -> READ | WRITE;
            default -> throw InvalidRuleException.syntax();
        };
        Slice pattern = pattern(parts.length == 2 ? parts[1] : "");
        // The pattern would be written as ~*, and a file with other patterns after that would not load.
        if (keys.merge(pattern, uses, (earlier, more) -> earlier | more) == (READ | WRITE)
                && pattern.equals(ANYTHING)) {
            resetKeys(true);
        }
    }

    private void addChannels(String pattern) {
        if (allChannels) {
            throw pointless("channels", "channels");
        }
        channels.add(pattern(pattern));
    }

    private static Slice pattern(String text) {
        if (!isOneWord(text)) {
            throw InvalidRuleException.syntax();
        }
        return Slice.of(text);
    }

    private static InvalidRuleException pointless(String kind, String listOf) {
        return new InvalidRuleException("Adding a pattern after the * pattern (or the 'all" + kind
                + "' flag) is not valid" + " and does not have any effect. Try 'reset" + kind
                + "' to start with an empty list of " + listOf);
    }
}

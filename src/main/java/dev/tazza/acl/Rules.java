package dev.tazza.acl;

import dev.tazza.bytes.Slice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** How a user signs in and what it may do. A change makes a new one, so a bad rule leaves nothing half done. */
public final class Rules {
    /**
     * What rules are read against.
     *
     * @param allChannels whether a new selector starts with every channel
     */
    record Context(CommandCatalog catalog, boolean allChannels) {}

    /** The user's own first, then those that were given in parentheses. */
    private final List<Selector> selectors = new ArrayList<>();

    private Passwords passwords = new Passwords();
    private boolean enabled;
    private boolean sanitizes = true;

    /** Switched off, and allowed nothing. */
    Rules(Context context) {
        selectors.add(new Selector(context.allChannels));
    }

    private Rules(Rules original) {
        selectors.addAll(original.selectors);
        selectors.set(0, selectors.get(0).copy());
        passwords = original.passwords.copy();
        enabled = original.enabled;
        sanitizes = original.sanitizes;
    }

    /** The user's own selector is first. */
    public List<Selector> selectors() {
        return Collections.unmodifiableList(selectors);
    }

    public boolean isEnabled() {
        return enabled;
    }

    public boolean takesAnyPassword() {
        return passwords.anyWillDo();
    }

    public boolean allowsEverything() {
        return selectors.get(0).allowsEverything();
    }

    public boolean allowsChannel(Slice channel, boolean isPattern) {
        return selectors.stream().anyMatch(selector -> selector.allowsChannel(channel, isPattern));
    }

    public List<String> flags() {
        List<String> flags = new ArrayList<>(List.of(enabled ? "on" : "off"));
        if (takesAnyPassword()) {
            flags.add("nopass");
        }
        flags.add(sanitizes ? "sanitize-payload" : "skip-sanitize-payload");
        return flags;
    }

    public List<String> passwordHashes() {
        return passwords.hashes();
    }

    boolean admits(Slice password) {
        return passwords.accept(password) && enabled;
    }

    /** Rules that make these again. */
    String describe() {
        List<String> words = flags();
        passwordHashes().forEach(hash -> words.add("#" + hash));
        words.add(selectors.get(0).describe());
        selectors.stream().skip(1).forEach(selector -> words.add("(" + selector.describe() + ")"));
        return String.join(" ", words);
    }

    Rules with(List<String> words, Context context) {
        Rules changed = new Rules(this);
        for (String rule : joinSelectors(words)) {
            try {
                changed.apply(rule, context);
            } catch (InvalidRuleException e) {
                throw e.in(rule);
            }
        }
        return changed;
    }

    private void apply(String rule, Context context) {
        switch (rule.toLowerCase(Locale.ROOT)) {
            case "" -> {}
            case "on" -> enabled = true;
            case "off" -> enabled = false;
            case "sanitize-payload" -> sanitizes = true;
            case "skip-sanitize-payload" -> sanitizes = false;
            case "nopass" -> passwords.reset(true);
            case "resetpass" -> passwords.reset(false);
            case "clearselectors" -> selectors.subList(1, selectors.size()).clear();
            case "reset" -> {
                List.of("off", "sanitize-payload", "resetpass", "clearselectors")
                        .forEach(part -> apply(part, context));
                selectors.set(0, new Selector(context.allChannels));
            }
            default -> {
                switch (rule.charAt(0)) {
                    case '>', '<', '#', '!' -> passwords.apply(rule);
                    case '(' -> selectors.add(selector(rule.substring(1, rule.length() - 1), context));
                    default -> selectors.get(0).apply(rule, context.catalog);
                }
            }
        }
    }

    private static Selector selector(String rules, Context context) {
        Selector selector = new Selector(context.allChannels);
        for (String rule : rules.split("\\s+", -1)) {
            if (!rule.isEmpty()) {
                selector.apply(rule, context.catalog);
            }
            // In a file, such a rule would seem to end the selector.
            if (rule.endsWith(")")) {
                throw InvalidRuleException.syntax();
            }
        }
        return selector;
    }

    /** A selector may come as one word or be spread over several. */
    private static List<String> joinSelectors(List<String> words) {
        List<String> rules = new ArrayList<>();
        int start = 0;
        for (int i = 0; i < words.size(); i++) {
            if (!words.get(start).startsWith("(") || words.get(i).endsWith(")")) {
                rules.add(String.join(" ", words.subList(start, i + 1)));
                start = i + 1;
            }
        }
        if (start < words.size()) {
            throw new InvalidRuleException(InvalidRuleException.UNMATCHED, words.get(start));
        }
        return rules;
    }
}

package dev.tazza.acl;

import dev.tazza.bytes.Slice;
import dev.tazza.config.SecuritySettings;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Every user of one server. Names and rules are text with one character to a byte. */
public final class Users {
    public static final String DEFAULT = "default";

    private final CommandCatalog catalog;
    private final SecuritySettings settings;
    private final SortedMap<String, User> byName = new TreeMap<>();
    private final User defaultUser;

    public Users(CommandCatalog catalog, SecuritySettings settings) {
        this.catalog = catalog;
        this.settings = settings;
        defaultUser = new User(DEFAULT, defaultRules());
        byName.put(DEFAULT, defaultUser);
    }

    public User defaultUser() {
        return defaultUser;
    }

    public @Nullable User find(String name) {
        return byName.get(name);
    }

    /** In the order of their names. */
    public Collection<User> all() {
        return Collections.unmodifiableCollection(byName.values());
    }

    /** Null for a wrong password, a user that is off, and a name that is nobody's, all after the same hashing. */
    public @Nullable User authenticate(String name, Slice password) {
        User user = byName.get(name);
        return (user == null ? defaultUser : user).rules.admits(password) ? user : null;
    }

    /** Creates or changes a user, or throws {@link InvalidRuleException} and does neither. */
    public void set(String name, List<String> rules) {
        User user = byName.get(name);
        put(name, user == null ? parse(name, rules) : user.rules.with(rules, context()));
    }

    public boolean remove(String name) {
        return byName.remove(name) != null;
    }

    /** Makes {@code requirepass} the default user's only password. */
    public void applyRequiredPassword() {
        set(DEFAULT, passwordRules());
    }

    /** The rules of a new user. */
    public Rules parse(String name, List<String> rules) {
        if (!isValidName(name)) {
            throw new InvalidRuleException("Usernames can't contain spaces or null characters");
        }
        return new Rules(context()).with(rules, context());
    }

    /** Leaves these users and no others, but for the default one, which starts afresh if it is not among them. */
    public void replaceAll(Map<String, Rules> users) {
        byName.keySet().removeIf(name -> !users.containsKey(name) && !name.equals(DEFAULT));
        defaultUser.rules = defaultRules();
        users.forEach(this::put);
    }

    public static boolean isValidName(String name) {
        return !name.isEmpty() && Selector.isOneWord(name);
    }

    private void put(String name, Rules rules) {
        byName.computeIfAbsent(name, absent -> new User(name, rules)).rules = rules;
    }

    private Rules defaultRules() {
        return parse(DEFAULT, List.of("on", "~*", "&*", "+@all")).with(passwordRules(), context());
    }

    private List<String> passwordRules() {
        return List.of("resetpass", settings.requirepass.isEmpty() ? "nopass" : ">" + settings.requirepass.bytes());
    }

    private Rules.Context context() {
        return new Rules.Context(
                catalog, settings.aclPubsubDefault.get() == SecuritySettings.ChannelDefault.ALLCHANNELS);
    }
}

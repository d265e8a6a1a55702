package dev.tazza.engine;

import dev.tazza.acl.AclCategory;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A command being described. {@link Command#command} begins one and {@link CommandTable#add} takes it. */
public final class Declaration {
    final String name;
    final Command.Handler handler;
    final List<KeySpec> keySpecs = new ArrayList<>(0);
    int arity;
    int flags;
    int element;
    String syntax = "";
    String since = "";
    String summary = "";
    List<String> tips = List.of();

    @Nullable
    List<AclCategory> categories;

    Command.@Nullable Deprecation deprecation;

    @Nullable
    KeyFinder keyFinder;

    @Nullable
    ToIntFunction<Call> flagsOfCall;

    Declaration(String name, Command.Handler handler) {
        this.name = name;
        this.handler = handler;
    }

    /** The number of words, the name included; a negative number is a minimum. */
    public Declaration arity(int words) {
        arity = words;
        return this;
    }

    public Declaration flags(Flag... traits) {
        for (Flag flag : traits) {
            flags |= flag.bit();
        }
        return this;
    }

    /** For a command that runs others: gives the {@link Flag#bit() bits} by which one call is to be judged. */
    public Declaration flagsOfCall(ToIntFunction<Call> resolver) {
        flagsOfCall = resolver;
        return this;
    }

    /** Replaces the category of the group. Those that follow from the flags are always added. */
    public Declaration categories(AclCategory... named) {
        categories = List.of(named);
        return this;
    }

    public Declaration key(int index, KeyFlag... use) {
        return keys(new KeySpec.AtIndex(index), new KeySpec.Range(0, 1, 0), use);
    }

    /** Every argument from {@code first} on. */
    public Declaration keysFrom(int first, KeyFlag... use) {
        return keys(new KeySpec.AtIndex(first), new KeySpec.Range(-1, 1, 0), use);
    }

    /** The keys that follow their count, which is at {@code index}. */
    public Declaration keysCountedAt(int index, KeyFlag... use) {
        return keys(new KeySpec.AtIndex(index), new KeySpec.Counted(), use);
    }

    public Declaration keys(KeySpec.Start start, KeySpec.Extent extent, KeyFlag... use) {
        Set<KeyFlag> uses = KeyFlag.setOf(use);
        if (!(start instanceof KeySpec.AtIndex && extent instanceof KeySpec.Range)) {
            flags(Flag.MOVABLE_KEYS);
        }
        keySpecs.add(new KeySpec(uses, start, extent));
        return this;
    }

    /** Where a call usually has the field or member that it looks up in its first key. This is only a hint. */
    public Declaration element(int index) {
        element = index;
        return this;
    }

    /** For keys, or uses of them, that the specs only approximate. */
    public Declaration findKeysWith(KeyFinder finder) {
        keyFinder = finder;
        return this;
    }

    /** The arguments after the name, as in {@code key member [member ...] [NX | XX] [COUNT count:integer]}. */
    public Declaration syntax(String arguments) {
        syntax = arguments;
        return this;
    }

    /** Hints for proxies and cluster clients, such as {@code nondeterministic_output}. */
    public Declaration tips(String... hints) {
        tips = List.of(hints);
        return this;
    }

    /** The Redis version that introduced it. */
    public Declaration since(String version) {
        since = version;
        return this;
    }

    public Declaration deprecated(String version, String replacement) {
        deprecation = new Command.Deprecation(version, replacement);
        return this;
    }

    public Declaration summary(String sentence) {
        summary = sentence;
        return this;
    }
}

package dev.tazza.engine;

import dev.tazza.acl.AclCategory;
import dev.tazza.resp.CommandError;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A command or subcommand: all that dispatch, COMMAND, access control and the reference know of it. */
public final class Command implements KeyFinder {
    /** Writes one reply, or throws {@link CommandError} before it has changed anything. */
    @FunctionalInterface
    public interface Handler {
        void handle(Call call);
    }

    public record Deprecation(String since, String replacement) {}

    final Handler handler;
    final int flags;
    /** The position of the first key if that is fixed, else 0. */
    public final int firstKey;
    /** The argument to prefetch: that key, or the one that follows a count of keys, as in EVAL. 0 if there is none. */
    public final int likelyKey;
    /** See {@link Declaration#element}; 0 if there is none. */
    public final int element;

    final @Nullable ToIntFunction<Call> flagsOfCall;

    @Nullable
    CommandIndex subcommands;

    private final Declaration declared;
    private final int id;
    private final int arity;
    private final Group group;
    private final @Nullable Command parent;
    private final CommandStats stats;

    Command(Declaration declared, int id, Group group, @Nullable Command parent, CommandStats stats) {
        this.declared = declared;
        this.stats = stats;
        this.id = id;
        this.group = group;
        this.parent = parent;
        handler = declared.handler;
        arity = declared.arity;
        flags = declared.flags;
        element = declared.element;
        flagsOfCall = declared.flagsOfCall;
        KeySpec first = declared.keySpecs.isEmpty() ? null : declared.keySpecs.get(0);
        int start = first != null && first.start() instanceof KeySpec.AtIndex at ? at.index() : 0;
        boolean counted = first != null && first.extent() instanceof KeySpec.Counted;
        firstKey = counted ? 0 : start;
        likelyKey = counted && start != 0 ? start + 1 : start;
    }

    /** The name is in lower case; a subcommand's is {@code container|name}. */
    public static Declaration command(String name, Handler handler) {
        return new Declaration(name, handler);
    }

    /** A command that only holds subcommands. */
    public static Declaration container(String name) {
        return new Declaration(name, call -> {
                    throw CommandError.wrongArity(name);
                })
                .arity(-2);
    }

    public String name() {
        return declared.name;
    }

    /** Its place in {@link CommandTable#all()}. */
    public int id() {
        return id;
    }

    public int arity() {
        return arity;
    }

    public boolean accepts(int words) {
        return arity < 0 ? words >= -arity : words == arity;
    }

    public boolean has(Flag flag) {
        return (flags & flag.bit()) != 0;
    }

    /** The {@link Flag#bit() bits} of its flags. */
    public int flagBits() {
        return flags;
    }

    public Set<AclCategory> categories() {
        Set<AclCategory> all = EnumSet.of(has(Flag.FAST) ? AclCategory.FAST : AclCategory.SLOW);
        if (declared.categories != null) {
            all.addAll(declared.categories);
        } else if (group.category != null && subcommands == null) {
            all.add(group.category);
        }
        if (has(Flag.WRITE)) {
            all.add(AclCategory.WRITE);
        }
        if (has(Flag.READ_ONLY) && group != Group.SCRIPTING) {
            all.add(AclCategory.READ);
        }
        if (has(Flag.ADMIN)) {
            all.addAll(List.of(AclCategory.ADMIN, AclCategory.DANGEROUS));
        }
        if (has(Flag.PUBSUB)) {
            all.add(AclCategory.PUBSUB);
        }
        if (has(Flag.BLOCKING)) {
            all.add(AclCategory.BLOCKING);
        }
        return all;
    }

    public List<KeySpec> keySpecs() {
        return Collections.unmodifiableList(declared.keySpecs);
    }

    @Override
    public boolean findKeys(Call call, Visitor visitor) {
        if (declared.keyFinder != null) {
            return declared.keyFinder.findKeys(call, visitor);
        }
        boolean sound = true;
        for (KeySpec spec : declared.keySpecs) {
            sound &= spec.findKeys(call, visitor);
        }
        return sound;
    }

    public Group group() {
        return group;
    }

    public @Nullable Command parent() {
        return parent;
    }

    public List<Command> subcommands() {
        return subcommands == null ? List.of() : subcommands.commands();
    }

    public String syntax() {
        return declared.syntax;
    }

    public List<String> tips() {
        return declared.tips;
    }

    public String since() {
        return declared.since;
    }

    public @Nullable Deprecation deprecation() {
        return declared.deprecation;
    }

    public String summary() {
        return declared.summary;
    }

    public CommandStats stats() {
        return stats;
    }
}

package dev.tazza.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What a server was started with, other than the values of its settings. */
public final class Launch {
    public final List<Directive> users = new ArrayList<>();
    public final List<Directive> renames = new ArrayList<>();
    /** The modules that {@code loadmodule} lines asked for. */
    public final Set<BuiltInModule> modules = EnumSet.noneOf(BuiltInModule.class);
    /** The names of the directives that came through {@code include}. */
    public final Set<String> included = new HashSet<>();

    @Nullable
    public Path file;

    private boolean anyFreePort;
    private @Nullable AtomicReference<String> nodesInMemory;

    Launch() {}

    /** The absolute path of the configuration file, if there is one. */
    public @Nullable Path file() {
        return file;
    }

    /** The {@code user} lines. */
    public List<Directive> users() {
        return Collections.unmodifiableList(users);
    }

    /** The {@code rename-command} lines. */
    public List<Directive> renames() {
        return Collections.unmodifiableList(renames);
    }

    /** Whether a {@code port} of 0 at the start stands for any free port, and not for none. */
    public boolean takesAnyFreePort() {
        return anyFreePort;
    }

    /** What stands in for the nodes file of an embedded server that has no directory; otherwise null. */
    public @Nullable AtomicReference<String> nodesInMemory() {
        return nodesInMemory;
    }

    public void keepNodesIn(AtomicReference<String> memory) {
        nodesInMemory = memory;
    }

    public void takeAnyFreePort() {
        anyFreePort = true;
    }
}

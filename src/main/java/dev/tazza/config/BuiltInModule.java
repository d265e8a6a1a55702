package dev.tazza.config;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What Redis has as a module and Tazza has built in. Clients ask for these by name before they use them. */
public enum BuiltInModule {
    BLOOM("bf", "redisbloom", "rebloom"),
    JSON("ReJSON", "rejson", "redisjson", "json", "valkeyjson");

    /** The release that they follow, 8.8.0. */
    public static final int VERSION = 80800;

    private final String moduleName;

    @SuppressWarnings("ImmutableEnumChecker") // The list is immutable.
    private final List<String> libraries;

    BuiltInModule(String moduleName, String... libraries) {
        this.moduleName = moduleName;
        this.libraries = List.of(libraries);
    }

    /** The module that a {@code loadmodule} line means, going by the name of its file. */
    public static @Nullable BuiltInModule inFile(String path) {
        String file = path.substring(path.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
        String library = file.replaceFirst("^lib", "").replaceFirst("(?s)[-.].*", "");
        for (BuiltInModule module : values()) {
            if (module.libraries.contains(library)) {
                return module;
            }
        }
        return null;
    }

    /** As MODULE LIST gives it. */
    public String moduleName() {
        return moduleName;
    }
}

package dev.tazza.process;

import java.util.Map;

/** The system properties that tune Netty and slf4j. An embedded server leaves these to its host. */
public final class LibraryProperties {
    private static final Map<String, String> DEFAULTS = Map.of(
            "slf4j.provider", BareLogback.class.getName(),
            "slf4j.internal.verbosity", "WARN",
            "io.netty.leakDetection.level", "disabled",
            // Looking for the flight recorder and for a MAC address would both delay the start.
            "io.netty.jfr.enabled", "false",
            "io.netty.machineId", "00:00:00:00:00:00");

    private LibraryProperties() {}

    /** Must come before either library is used. A property given with -D keeps its value. */
    public static void apply() {
        DEFAULTS.forEach(System.getProperties()::putIfAbsent);
    }
}

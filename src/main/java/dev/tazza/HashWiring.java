package dev.tazza;

/** Hashes and sorted sets. */
final class HashWiring {
    private HashWiring() {}

    static void install(Core core) {}
}

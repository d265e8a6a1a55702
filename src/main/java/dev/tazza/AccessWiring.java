package dev.tazza;

/** Settings, users and what they may do. */
final class AccessWiring {
    AccessWiring(Core core) {}
}

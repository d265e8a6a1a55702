package dev.tazza;

/** Snapshots and the log. */
final class PersistenceWiring {
    PersistenceWiring(Core core, ScriptWiring scripts) {}
}

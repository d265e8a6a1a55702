package dev.tazza;

/** The roles of primary and replica. */
final class ReplicationWiring {
    private ReplicationWiring() {}

    static void install(Core core, MessagingWiring messaging, PersistenceWiring persistence) {}
}

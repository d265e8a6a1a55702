package dev.tazza;

/** Builds every feature on a core, each after those that it uses. */
final class Features {
    private Features() {}

    static void install(Core core) {
        IntrospectionWiring.install(core);
        StringWiring.install(core);
        ListWiring.install(core);
        HashWiring.install(core);
        StreamWiring.install(core);
        AccessWiring access = new AccessWiring(core);
        MessagingWiring messaging = new MessagingWiring(core, access);
        ScriptWiring scripts = new ScriptWiring(core, access, messaging);
        PersistenceWiring persistence = new PersistenceWiring(core, scripts);
        ReplicationWiring.install(core, messaging, persistence);
    }
}

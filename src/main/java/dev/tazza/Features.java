package dev.tazza;

import dev.tazza.command.key.DatabaseCommands;

/** Builds every feature on a core, each after those that it uses. */
final class Features {
    private Features() {}

    static void install(Core core) {
        IntrospectionWiring.install(core);
        MetricsWiring.install(core);
        DatabaseCommands databases = StringWiring.install(core);
        ListWiring.install(core);
        HashWiring.install(core);
        StreamWiring.install(core);
        AccessWiring access = new AccessWiring(core);
        MessagingWiring messaging = new MessagingWiring(core, access);
        ScriptWiring scripts = new ScriptWiring(core, access, messaging);
        PersistenceWiring persistence = new PersistenceWiring(core, scripts);
        databases.afterFlushAll(persistence.dumpFile::afterFlushAll);
        ReplicationWiring.install(core, messaging, persistence);
    }
}

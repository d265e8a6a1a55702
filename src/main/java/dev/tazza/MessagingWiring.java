package dev.tazza;

import dev.tazza.command.connection.ClientCommands;
import dev.tazza.command.connection.ConnectionCommands;

/** Connections, transactions, pub/sub, notifications and tracking. */
final class MessagingWiring {
    MessagingWiring(Core core, AccessWiring access) {
        core.table.include(new ConnectionCommands(core.keyspace, core.mode), new ClientCommands());
    }
}

package dev.tazza;

/** Transactions, pub/sub, notifications and tracking. */
final class MessagingWiring {
    MessagingWiring(Core core, AccessWiring access) {}
}

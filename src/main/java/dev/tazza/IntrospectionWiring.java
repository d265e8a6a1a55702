package dev.tazza;

/** The commands that tell about the server and its clients. */
final class IntrospectionWiring {
    private IntrospectionWiring() {}

    static void install(Core core, AccessWiring access, MessagingWiring messaging) {}
}

package dev.tazza;

/** Streams and places. */
final class StreamWiring {
    private StreamWiring() {}

    static void install(Core core) {}
}

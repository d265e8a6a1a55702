package dev.tazza;

/** Lists, sets and sorting. */
final class ListWiring {
    private ListWiring() {}

    static void install(Core core) {}
}

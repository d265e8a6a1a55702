package dev.tazza;

import java.util.List;

/** Settings, users and what they may do. */
final class AccessWiring {
    AccessWiring(Core core) {
        ConfigWiring.install(core, List::of);
    }
}

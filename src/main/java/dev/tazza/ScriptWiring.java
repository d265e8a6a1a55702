package dev.tazza;

/** Lua scripts and functions. */
final class ScriptWiring {
    ScriptWiring(Core core, AccessWiring access, MessagingWiring messaging) {}
}

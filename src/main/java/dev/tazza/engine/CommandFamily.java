package dev.tazza.engine;

/** Related commands: their declarations beside their handlers. */
public interface CommandFamily {
    Group group();

    void declare(CommandTable table);
}

package dev.tazza.config;

/** Whose RDB format to write where the two have parted, which is after version 11. */
public enum RdbDialect {
    REDIS,
    VALKEY
}

package dev.tazza.encoding.json;

import java.util.Locale;

public enum JsonType {
    NULL,
    BOOLEAN,
    /** A number with neither fraction nor exponent, from -2^63 to 2^64 - 1. */
    INTEGER,
    /** Any other number. It is a finite double. */
    NUMBER,
    STRING,
    ARRAY,
    OBJECT;

    private final String word = name().toLowerCase(Locale.ROOT);

    /** As JSON.TYPE gives it. */
    public String word() {
        return word;
    }

    public boolean isNumeric() {
        return this == INTEGER || this == NUMBER;
    }

    public boolean isContainer() {
        return this == ARRAY || this == OBJECT;
    }
}

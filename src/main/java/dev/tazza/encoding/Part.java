package dev.tazza.encoding;

import dev.tazza.bytes.Slice;

/**
 * A stretch of an encoding's bytes and what it means, for showing the encoding to a person.
 *
 * @param leadBytes how many of its first bytes are a tag or a length
 * @param trailBytes how many of its last bytes are a length
 * @param reading what the bytes say; on loan until the encoding changes
 */
public record Part(Role role, String name, int offset, int length, int leadBytes, int trailBytes, Slice reading) {
    public enum Role {
        HEADER,
        TEXT,
        NUMBER,
        INDEX,
        /** May hold what other keys left behind, so its bytes must never be shown. */
        UNUSED
    }

    public static Part of(Role role, String name, int offset, int length, Object reading) {
        return new Part(role, name, offset, length, 0, 0, Slice.ofUtf8(reading.toString()));
    }

    public static Part header(String name, int offset, int length, Object reading) {
        return of(Role.HEADER, name, offset, length, reading);
    }

    /** Text that lies behind its length, in {@code length} bytes with it. */
    public static Part prefixed(String name, int offset, int length, Slice text) {
        return new Part(Role.TEXT, name, offset, length, length - text.length(), 0, text);
    }

    public static Part unused(String name, int offset, int length) {
        return of(Role.UNUSED, name, offset, length, "");
    }

    public Part named(String other) {
        return new Part(role, other, offset, length, leadBytes, trailBytes, reading);
    }

    public int end() {
        return offset + length;
    }
}

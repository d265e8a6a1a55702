package dev.tazza.encoding.hash;

import dev.tazza.bytes.Slice;

/** One field of a hash, as a lookup or a walk hands it out: on loan until the next call on that hash. */
public final class Field {
    /** Later than any time, so that it needs no case of its own in a comparison. */
    public static final long NO_EXPIRY = Long.MAX_VALUE;

    final Slice name = new Slice();
    final Slice value = new Slice();
    long expiresAtMillis = NO_EXPIRY;

    Field() {}

    public Slice name() {
        return name;
    }

    public Slice value() {
        return value;
    }

    public long expiresAtMillis() {
        return expiresAtMillis;
    }

    public boolean expires() {
        return expiresAtMillis != NO_EXPIRY;
    }
}

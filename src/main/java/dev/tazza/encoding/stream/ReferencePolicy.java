package dev.tazza.encoding.stream;

/** What removing an entry does about the consumer groups that still refer to it. */
public enum ReferencePolicy {
    /** It stays pending wherever it was. */
    KEEPREF,
    /** It stops being pending in every group. */
    DELREF,
    /** It is removed only if every group has read and acknowledged it. */
    ACKED
}

package dev.tazza.encoding.stream;

/**
 * Which of a stream's oldest entries to drop: those beyond {@code maxLength}, and those below {@code minId}.
 *
 * @param wholeNodes whether to drop whole nodes only, which may leave some that should go; only KEEPREF heeds it
 * @param limit stop before a node that would take the number dropped above this
 */
public record Trim(long maxLength, StreamId minId, boolean wholeNodes, long limit, ReferencePolicy policy) {
    /** For a length or a limit. */
    public static final long UNBOUNDED = Long.MAX_VALUE;
}

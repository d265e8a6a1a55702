package dev.tazza.engine.memory;

/** Sizes a buffer so that it is roomy on a large heap and harmless on a small one. */
public final class HeapShare {
    private HeapShare() {}

    /** One part in {@code parts} of the largest heap, up to {@code maxBytes}. */
    public static long of(int parts, long maxBytes) {
        return Math.min(maxBytes, Runtime.getRuntime().maxMemory() / parts);
    }
}

package dev.tazza.engine.pubsub;

/** What a name that clients subscribe to stands for. Each kind has a namespace of its own. */
public enum SubscriptionKind {
    CHANNEL(""),
    PATTERN("p"),
    SHARD_CHANNEL("s");

    private final String prefix;

    SubscriptionKind(String prefix) {
        this.prefix = prefix;
    }

    /** What sets its commands and messages apart, as in {@code psubscribe} and {@code pmessage}. */
    public String prefix() {
        return prefix;
    }
}

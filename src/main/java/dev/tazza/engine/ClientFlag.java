package dev.tazza.engine;

/** A state of a client that more than one feature has to know of. */
public enum ClientFlag {
    /** Between MULTI and EXEC. */
    IN_TRANSACTION,
    /** To at least one channel or pattern. */
    SUBSCRIBED,
    MONITORING,
    NO_EVICT,
    NO_TOUCH,
    /** It has said that it follows {@code -REDIRECT}. */
    FOLLOWS_REDIRECTS,
    /** It has sent READONLY, and so may read from a replica of a cluster. */
    READS_REPLICA,
    /** It has sent ASKING, and so may use a slot that is being imported. */
    ASKING,
    /** Replies are dropped. */
    REPLIES_OFF,
    /** The reply to this command is dropped, and the flag then becomes {@link #SKIP_REPLY}. */
    SKIP_NEXT_REPLY,
    /** The reply to this command is dropped. */
    SKIP_REPLY,
    /** It runs nothing more, and is closed once its replies have gone. */
    CLOSING,
    CLOSED;

    @SuppressWarnings("EnumOrdinal")
    int bit() {
        return 1 << ordinal();
    }
}

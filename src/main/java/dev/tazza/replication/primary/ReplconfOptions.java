package dev.tazza.replication.primary;

import dev.tazza.engine.Client;
import org.jspecify.annotations.Nullable;

/** What a client has said of itself with REPLCONF, before it asks to be a replica. */
public final class ReplconfOptions implements Client.Attachment {
    /** Where it listens, or 0. */
    public int port;

    /** Empty for the address that it connects from. */
    public String host = "";

    /** It takes a snapshot that ends with a mark, and so need not be told the size first. */
    public boolean takesEndMark;

    /** It understands that a stream can change its name. */
    public boolean takesNewId;

    /** It wants a snapshot and no stream, as for a backup. */
    public boolean snapshotOnly;

    /** It wants no keys in its snapshot. */
    public boolean withoutKeys;

    /** Nor does it want the function libraries, as {@code redis-cli --replica} does not. */
    public boolean withoutFunctions;

    /** The release whose formats it reads. Valkey says this from 8.0 on, and so does Tazza, for Valkey's sake. */
    public @Nullable ValkeyRelease release;

    /** It reads Redis's formats and commands, whatever its release says. */
    public boolean isTazza;

    /** Null unless it is Valkey. */
    @Nullable
    ValkeyRelease valkey() {
        return isTazza ? null : release;
    }

    public static ReplconfOptions of(Client client) {
        return client.attach(ReplconfOptions.class, unused -> new ReplconfOptions());
    }
}

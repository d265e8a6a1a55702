package dev.tazza.engine;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.CommandError;
import java.util.Locale;

/** The classes by which clients are listed, killed and limited. */
public enum ClientType {
    NORMAL,
    REPLICA,
    PUBSUB,
    PRIMARY;

    public static ClientType of(Client client) {
        return switch (client.kind()) {
            case PRIMARY -> PRIMARY;
            case REPLICA -> REPLICA;
            case NORMAL, SCRIPT, LOADER -> client.is(ClientFlag.SUBSCRIBED) ? PUBSUB : NORMAL;
        };
    }

    public static ClientType named(Slice name) {
        return switch (name.toString().toLowerCase(Locale.ROOT)) {
            case "normal" -> NORMAL;
            case "replica", "slave" -> REPLICA;
            case "pubsub" -> PUBSUB;
            case "master", "primary" -> PRIMARY;
            default -> throw CommandError.of("Unknown client type '" + name + "'");
        };
    }
}

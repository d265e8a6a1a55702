package dev.tazza.console.keys;

import dev.tazza.bytes.Slice;
import dev.tazza.console.access.Viewer;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.KeyInspector;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A key in a list of keys. {@code storage} is left out for a user who may not know it. */
public record KeyRow(Text key, String type, @Nullable Storage storage) {
    /** A longer name is listed by its start, and has no page. */
    public static final int MAX_NAME_BYTES = 4096;

    /** Between them, these tell what {@link Storage} does. */
    public static final List<String> STORAGE_COMMANDS =
            List.of("ttl", "object|encoding", "object|idletime", "memory|usage");

    /** A negative time is one that the key does not have. */
    public record Storage(String encoding, long bytes, long ttlMillis, int idleSeconds) {}

    public static KeyRow of(KeyInspector key, long nowMillis, boolean withStorage) {
        long ttlMillis = key.expiresAtMillis() == Database.NO_EXPIRY ? -1 : key.expiresAtMillis() - nowMillis;
        return new KeyRow(
                Text.of(key.key(), MAX_NAME_BYTES),
                key.value().type().name(),
                withStorage
                        ? new Storage(key.value().encodingName(), key.memoryBytes(), ttlMillis, key.idleSeconds())
                        : null);
    }

    /** The keys whose storage the viewer may see. */
    public static Predicate<Slice> storageShownTo(Viewer viewer, int db) {
        if (viewer.user().rules().allowsEverything()
                && STORAGE_COMMANDS.stream().allMatch(viewer::may)) {
            return key -> true;
        }
        return STORAGE_COMMANDS.stream()
                .map(command -> viewer.keysFor(command, db))
                .reduce(Predicate::and)
                .orElseThrow();
    }
}

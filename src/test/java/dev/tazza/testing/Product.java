package dev.tazza.testing;

import java.nio.file.Path;

/** The servers that exchange files and replicate with each other. */
public enum Product {
    TAZZA,
    REDIS,
    OLD_REDIS,
    VALKEY;

    public ServerProcess start(Path directory, String... arguments) {
        return switch (this) {
            case TAZZA -> ServerProcess.tazza(directory, arguments);
            case REDIS -> ServerProcess.redis(directory, arguments);
            case OLD_REDIS -> ServerProcess.oldRedis(directory, arguments);
            case VALKEY -> ServerProcess.valkey(directory, arguments);
        };
    }
}

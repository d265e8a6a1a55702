package dev.tazza.frameworks;

import dev.tazza.testing.ServerProcess;
import java.nio.file.Path;

/** What a framework runs against. The run on a real Redis shows that the test itself is right. */
enum Backend {
    TAZZA,
    REDIS;

    ServerProcess start(Path directory, String... arguments) {
        return this == TAZZA ? ServerProcess.tazza(directory, arguments) : ServerProcess.redis(directory, arguments);
    }

    static String url(ServerProcess server) {
        return "redis://127.0.0.1:" + server.port();
    }
}

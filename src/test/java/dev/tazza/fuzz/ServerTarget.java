package dev.tazza.fuzz;

import dev.tazza.wiring.InlineServer;
import java.nio.file.Path;

/** A target that reaches its parser through a server. */
public abstract class ServerTarget implements FuzzTarget {
    protected final InlineServer server;

    protected ServerTarget(Path directory) {
        server = new InlineServer(directory);
    }

    @Override
    public final void close() {
        server.close();
    }
}

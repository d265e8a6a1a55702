package dev.tazza.testing;

import dev.tazza.TazzaServer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** An embedded server whose clock stands still until the test moves it. */
public final class TestServer implements AutoCloseable {
    private final AtomicLong nowMillis = new AtomicLong(System.currentTimeMillis());
    private final List<Cli> clients = new ArrayList<>();
    private final TazzaServer server;

    /** Each setting is a name, a space and a value. */
    public TestServer(String... settings) {
        TazzaServer.Builder builder =
                TazzaServer.builder().port(0).set("hz", "100").clock(() -> Instant.ofEpochMilli(nowMillis.get()));
        for (String setting : settings) {
            int space = setting.indexOf(' ');
            builder.set(setting.substring(0, space), setting.substring(space + 1));
        }
        server = builder.start();
    }

    public int port() {
        return server.port();
    }

    /** A new client, which is closed with the server. */
    public Cli connect() {
        Cli cli = new Cli(port());
        clients.add(cli);
        return cli;
    }

    public long nowMillis() {
        return nowMillis.get();
    }

    public void advanceMillis(long millis) {
        nowMillis.addAndGet(millis);
    }

    @Override
    public void close() {
        server.close();
        clients.forEach(Cli::close);
    }
}

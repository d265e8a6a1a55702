package dev.tazza.process.warmup;

import dev.tazza.config.Settings;
import dev.tazza.resp.CommandError;
import dev.tazza.wiring.Core;
import dev.tazza.wiring.Features;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.time.InstantSource;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A server with default settings whose files go nowhere. It listens on loopback, because the code that is to be compiled
 * is that of TCP, and turns away every connection but those that it has made itself.
 */
final class ScratchServer implements AutoCloseable {
    static final InetAddress ADDRESS = NetUtil.LOCALHOST4;

    private final Core core;
    private final Set<String> expected = ConcurrentHashMap.newKeySet();

    ScratchServer() {
        Settings settings = new Settings();
        settings.set("bind", ADDRESS.getHostAddress());
        settings.set("port", "0");
        settings.set("save", "");
        // What runs at each tick is then compiled too.
        settings.set("hz", "500");
        settings.launch.takeAnyFreePort();
        core = new Core(settings, InstantSource.system(), new DiscardingDisk());
        Features.install(core);
        core.clients.onConnect(client -> {
            CommandError.refuseIf(!expected.remove(client.ends().remote()), "this port is private");
        });
        core.executor.start();
    }

    int port() {
        return core.listeners.port();
    }

    WarmUpClient connect() throws IOException {
        return new WarmUpClient(port(), own -> expected.add(ADDRESS.getHostAddress() + ":" + own));
    }

    @Override
    public void close() {
        core.scheduler.post(core.lifecycle::stop);
        core.executor.awaitStop();
    }
}

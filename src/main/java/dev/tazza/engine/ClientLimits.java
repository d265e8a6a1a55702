package dev.tazza.engine;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps each client's buffers within bounds. */
public final class ClientLimits {
    private static final Logger LOG = LoggerFactory.getLogger(ClientLimits.class);

    private final ServerStats stats;

    public ClientLimits(Clients clients, ServerStats stats) {
        this.stats = stats;
        clients.onConnect(client -> client.reply.limit(Runtime.getRuntime().maxMemory() / 2));
    }

    /** Closes a client whose output has outgrown its limit, and returns whether it lives. */
    boolean admitOutput(Client client) {
        if (!client.reply.overflowed()) {
            return true;
        }
        LOG.warn("Client id={} closed for overcoming of output buffer limits.", client.id());
        stats.outputLimitDisconnections++;
        client.close();
        return false;
    }
}

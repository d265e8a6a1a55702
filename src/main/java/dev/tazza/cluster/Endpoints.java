package dev.tazza.cluster;

import dev.tazza.cluster.topology.Node;
import dev.tazza.config.ClusterSettings;
import dev.tazza.config.Settings;
import dev.tazza.engine.Client;

/** How a node is named to a client. */
public final class Endpoints {
    private final Settings settings;

    Endpoints(Settings settings) {
        this.settings = settings;
    }

    public ClusterSettings.Endpoint preferred() {
        return settings.cluster.clusterPreferredEndpointType.get();
    }

    /** Empty tells a client to use the host that it is connected to. */
    public String host(Node node) {
        return switch (preferred()) {
            case IP -> node.address().ip();
            case HOSTNAME -> node.hostname().isEmpty() ? "?" : node.hostname();
            case UNKNOWN_ENDPOINT -> "";
        };
    }

    /** A client is told of the ports of the kind that it uses itself. */
    public boolean usesTls(Client client) {
        return client.link() == null
                ? settings.tls.tlsCluster.get()
                : client.ends().tls();
    }

    public int port(Node node, Client client) {
        return node.address().port(usesTls(client));
    }
}

package dev.tazza.cluster;

import dev.tazza.cluster.topology.Node;
import dev.tazza.cluster.topology.Topology;
import dev.tazza.config.ClusterSettings;
import dev.tazza.config.Settings;
import dev.tazza.engine.Client;
import java.util.function.Supplier;

/** How a node is named to a client. */
public final class Endpoints {
    private final Settings settings;
    private final Supplier<Topology> topology;

    Endpoints(Settings settings, Supplier<Topology> topology) {
        this.topology = topology;
        this.settings = settings;
    }

    public ClusterSettings.Endpoint preferred() {
        return settings.cluster.clusterPreferredEndpointType.get();
    }

    /** Empty tells a client to use the host that it is connected to. */
    public String host(Node node, Client client) {
        return switch (preferred()) {
            case IP -> ip(node, client);
            case HOSTNAME -> node.hostname().isEmpty() ? "?" : node.hostname();
            case UNKNOWN_ENDPOINT -> "";
        };
    }

    /** A node that has met no other does not know its own address, and gives the one at which the client has reached it. */
    public String ip(Node node, Client client) {
        if (node.address().isKnown()
                || node != topology.get().myself()
                || client.link() == null
                || client.ends().unixSocket()) {
            return node.address().ip();
        }
        String local = client.ends().local();
        return local.substring(0, local.lastIndexOf(':')).replace("[", "").replace("]", "");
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

package dev.tazza.cluster.topology;

import dev.tazza.config.ClusterSettings;
import java.util.regex.Pattern;

/**
 * Where a node listens. A port that it does not have is 0.
 *
 * @param ip empty if it is not known; a node may announce a host name here
 */
public record Address(String ip, int tcpPort, int tlsPort, int busPort) {
    public static final Address NONE = new Address("", 0, 0, 0);
    /** The bus lies this far above the clients' port unless it is told otherwise. */
    public static final int BUS_PORT_OFFSET = 10_000;
    /** What an {@link #ip} from another node or from the file may look like. */
    public static final Pattern IP = Pattern.compile("[A-Za-z0-9.:%_-]{0," + ClusterSettings.MAX_ADDRESS_LENGTH + "}");

    /** From the bus's terms, in which the first port is the one of the kind that the bus itself uses. */
    public static Address of(String ip, int firstPort, int secondPort, int busPort, boolean tlsFirst) {
        return tlsFirst
                ? new Address(ip, secondPort, firstPort, busPort)
                : new Address(ip, firstPort, secondPort, busPort);
    }

    public int port(boolean tls) {
        return tls ? tlsPort : tcpPort;
    }

    public boolean isKnown() {
        return !ip.isEmpty();
    }

    public Address withIp(String other) {
        return new Address(other, tcpPort, tlsPort, busPort);
    }
}

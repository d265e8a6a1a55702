package dev.tazza.net;

import dev.tazza.config.type.BindSetting;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the {@code bind} setting comes to on this machine.
 *
 * <p>Java's socket for every IPv6 address also takes IPv4, and then no other can have the port. So where it is asked
 * for, it stands in for the other addresses, and its connections must be checked with {@link #admits}.
 */
public final class BoundAddresses {
    private static final Logger LOG = LoggerFactory.getLogger(BoundAddresses.class);

    private final List<String> words = new ArrayList<>();
    private final List<InetAddress> listed = new ArrayList<>();
    private @Nullable InetAddress everyIpv6Address;

    /** Leaves out the optional addresses that the machine lacks. Throws if a name does not resolve. */
    public BoundAddresses(BindSetting bind) throws IOException {
        for (String word : bind.addresses()) {
            add(word);
        }
    }

    /** Those that need a socket each. */
    public List<InetAddress> toListenOn() {
        return everyIpv6Address != null ? List.of(everyIpv6Address) : List.copyOf(listed);
    }

    /** Whether a connection to this address of ours was asked for. Any thread may ask. */
    public boolean admits(InetAddress local) {
        return listed.contains(local)
                || listed.stream()
                        .anyMatch(address -> address.isAnyLocalAddress() && address.getClass() == local.getClass());
    }

    /** The words of the setting that were not left out. */
    List<String> words() {
        return words;
    }

    private void add(String word) throws IOException {
        BindAddress address = BindAddress.of(word);
        InetAddress resolved;
        try {
            resolved = address.resolve();
        } catch (UnknownHostException e) {
            throw new IOException(address.name() + ": " + e.getMessage(), e);
        }
        if (address.optional() && !exists(resolved)) {
            LOG.info("Not listening on {}, which this machine does not have", address.name());
            return;
        }
        words.add(word);
        listed.add(resolved);
        if (address.isEveryIpv6Address()) {
            everyIpv6Address = resolved;
        }
    }

    /** Tells a missing address from a taken port by trying, since the errors differ only in translated text. */
    private static boolean exists(InetAddress address) {
        try (Socket probe = new Socket()) {
            probe.bind(new InetSocketAddress(address, 0));
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}

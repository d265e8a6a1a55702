package dev.tazza.net;

import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;

/**
 * One word of the {@code bind} setting.
 *
 * @param name the address or host name, without the dash
 * @param optional whether the server may do without it when the machine has no such address
 */
record BindAddress(String name, boolean optional) {
    static BindAddress of(String word) {
        return word.startsWith("-") ? new BindAddress(word.substring(1), true) : new BindAddress(word, false);
    }

    /** A name with a colon is IPv6, and any other is IPv4. */
    InetAddress resolve() throws UnknownHostException {
        if (name.equals("*") || name.equals("::*")) {
            return InetAddress.getByAddress(new byte[name.equals("*") ? 4 : 16]);
        }
        if (name.contains(":")) {
            return InetAddress.getByName(name);
        }
        if (NetUtil.isValidIpV4Address(name) || !name.matches("[0-9.]*")) {
            for (InetAddress address : InetAddress.getAllByName(name)) {
                if (address instanceof Inet4Address) {
                    return address;
                }
            }
        }
        throw new UnknownHostException("Name or service not known");
    }

    boolean isEveryIpv6Address() {
        return name.equals("::*") || name.equals("::");
    }
}

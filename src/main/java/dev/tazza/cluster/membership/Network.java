package dev.tazza.cluster.membership;

/** Connections that carry whole packets, in order, until they break. No method calls back before it has returned. */
public interface Network {
    /** One end of a connection. */
    interface Socket {
        /** What is sent before the connection is made waits for it. */
        void send(byte[] packet);

        long unsentBytes();

        /** The receiver hears nothing more. */
        void close();

        /** Empty if it is not known, as is the next. */
        String remoteIp();

        String localIp();
    }

    /** Hears from a socket. */
    interface Receiver {
        void received(byte[] packet);

        /** Part of a long packet has come, so the peer is alive. */
        void progressed();

        /** The connection has ended, or could not be made. */
        void closed();
    }

    Socket connect(String host, int port, Receiver receiver);

    /** Whether the connections use TLS, which decides the order of the ports in a packet. */
    boolean isTls();
}

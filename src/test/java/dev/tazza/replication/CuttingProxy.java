package dev.tazza.replication;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Relays one connection at a time to a loopback port, and cuts it after a chosen number of the server's bytes. */
final class CuttingProxy implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final int target;

    CuttingProxy(int target) throws IOException {
        this.target = target;
        listener.setSoTimeout(60_000);
    }

    int port() {
        return listener.getLocalPort();
    }

    /** Takes the next connection. The result is complete once it has been cut. */
    CompletableFuture<Void> relay(long bytes) throws IOException {
        Socket client = listener.accept();
        Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
        threads.execute(() -> copy(client, server, Long.MAX_VALUE));
        return CompletableFuture.runAsync(() -> copy(server, client, bytes), threads);
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdown();
    }

    private static void copy(Socket from, Socket to, long bytes) {
        byte[] buffer = new byte[1500];
        try (from;
                to) {
            to.setTcpNoDelay(true);
            for (long left = bytes; left > 0; ) {
                int read = from.getInputStream().read(buffer, 0, (int) Math.min(left, buffer.length));
                if (read < 0) {
                    return;
                }
                to.getOutputStream().write(buffer, 0, read);
                left -= read;
            }
        } catch (IOException cut) {
            // The other direction has closed both sockets.
        }
    }
}

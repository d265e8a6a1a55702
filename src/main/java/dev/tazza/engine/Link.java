package dev.tazza.engine;

import dev.tazza.resp.OutputBuffer;
import dev.tazza.resp.RequestBatch;

/** A client's connection, as the executor sees it. */
public interface Link {
    /** Where a connection comes from and goes to: {@code ip:port}, or {@code path:0} for a Unix socket. */
    record Ends(String remote, String local, boolean unixSocket, boolean loopback, boolean tls, int descriptor) {
        public static final Ends NONE = new Ends("", "", false, true, false, -1);
    }

    /** Once more than this is unsent, a link calls {@link Clients#drained} when the socket has caught up. */
    int BACKED_UP_BYTES = 64 << 10;

    Ends ends();

    /** The number of the thread that serves the socket. The executor is 0. */
    default int ioThread() {
        return 0;
    }

    /** Sends all that {@code output} holds. */
    void send(OutputBuffer output);

    /** Bytes that were sent but that the socket has not taken yet. */
    long unsentBytes();

    /** Bytes received that do not make up a whole request yet. */
    long undecodedBytes();

    /** Takes back a batch that has been executed. */
    void recycle(RequestBatch batch);

    /** Lets input go on, which before authentication otherwise waits for each batch to be recycled. */
    default void authenticated() {}

    /** Stops or resumes reading from the socket. */
    void reading(boolean read);

    /** Gives back the buffers that an idle connection does not need. */
    void shrink();

    /** Closes the connection, at once or when the socket has taken all that was sent. */
    void close(boolean afterSending);
}

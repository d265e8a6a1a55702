package dev.tazza.process.warmup;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/**
 * Puts the load of {@code requests.txt} on a scratch server. The JIT leaves out each branch that it has not seen taken,
 * and compiles the method again when it is. So the load varies as real load does: pipelined or not, over connections that
 * come and go, on keys that are missing, small or large, in a keyspace that grows from nothing in each pass.
 */
final class WarmUpLoad implements Closeable {
    private static final int CONNECTIONS = 8;

    /**
     * A pass begins with so many rounds of a few requests of each kind. Code that all commands share has then seen them
     * all by the time it is compiled, and is compiled once.
     */
    private static final int MIXED_ROUNDS = 150;

    /** Accepting is compiled only after thousands of connections. A reset, unlike a close, leaves no port in TIME_WAIT. */
    private static final int RESETS_PER_BURST = 6;

    /** The requests that each connection sends at once, in the steps of one burst. */
    private static final int[] PIPELINES = {1, 1, 1, 16, 70};

    private final List<RequestTemplate> templates = RequestTemplate.readAll();
    private final SplittableRandom random = new SplittableRandom(1);
    private final ByteBuffer output = ByteBuffer.allocate(256 << 10);
    private final Deque<WarmUpClient> clients = new ArrayDeque<>();
    private final ScratchServer server = new ScratchServer();

    WarmUpLoad() throws IOException {}

    /** Sends every line, asking {@code mayGoOn} before each round and burst. Returns whether it got to the end. */
    boolean pass(BooleanSupplier mayGoOn) throws IOException {
        connect();
        for (RequestTemplate template : templates) {
            exchange(template, 1);
        }
        for (int round = 0; round < MIXED_ROUNDS; round++) {
            if (!mayGoOn.getAsBoolean()) {
                return false;
            }
            for (RequestTemplate template : templates) {
                exchange(template, template.bursts);
            }
        }
        for (RequestTemplate template : templates) {
            for (int i = 0; i < template.bursts; i++) {
                if (!mayGoOn.getAsBoolean()) {
                    return false;
                }
                burst(template);
            }
        }
        return true;
    }

    /** Sends every line just often enough that collections leave their small encodings. */
    void sample() throws IOException {
        connect();
        for (RequestTemplate template : templates) {
            exchange(template, template.bursts == 0 ? 1 : template.bursts * PIPELINES[PIPELINES.length - 1]);
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (WarmUpClient client : clients) {
            client.close();
        }
    }

    private void connect() throws IOException {
        while (clients.size() < CONNECTIONS) {
            clients.add(server.connect());
        }
    }

    private void exchange(RequestTemplate template, int times) throws IOException {
        send(clients.element(), template, times);
        clients.element().skipReplies(times);
    }

    private void burst(RequestTemplate template) throws IOException {
        clients.remove().close();
        for (int i = 0; i < RESETS_PER_BURST; i++) {
            clients.remove().reset();
        }
        connect();
        for (int pipeline : PIPELINES) {
            for (WarmUpClient client : clients) {
                send(client, template, pipeline);
            }
            for (WarmUpClient client : clients) {
                client.skipReplies(pipeline);
            }
        }
    }

    private void send(WarmUpClient client, RequestTemplate template, int times) throws IOException {
        output.clear();
        for (int i = 0; i < times; i++) {
            template.writeTo(output, random);
        }
        client.send(output.flip());
    }
}

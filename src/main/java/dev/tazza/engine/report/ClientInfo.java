package dev.tazza.engine.report;

import dev.tazza.acl.User;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.ClientLibrary;
import dev.tazza.engine.Command;
import dev.tazza.engine.Link;
import dev.tazza.engine.pubsub.Subscriber;
import dev.tazza.engine.pubsub.SubscriptionKind;
import dev.tazza.engine.tracking.Tracker;
import dev.tazza.engine.transaction.Transaction;
import dev.tazza.engine.transaction.Watches;
import org.jspecify.annotations.Nullable;

/**
 * A client described on one line, with Redis's fields in Redis's order.
 *
 * <p>The buffers are not built like Redis's, so some fields have a meaning of their own. Arguments are never copied
 * out of the input, which has no reserve of its own: {@code argv-mem} and {@code qbuf-free} are zero. {@code obl} is
 * the output of this cycle; {@code omem} is what the socket has yet to take, and {@code oll} the same in 16 KiB blocks.
 * A reply never refers to a stored value, so {@code omem-shared} and {@code omem-unshared} are zero.
 */
public final class ClientInfo {
    private static final int BLOCK_BYTES = 16 << 10;

    private final StringBuilder line = new StringBuilder();
    private final Client client;
    private final @Nullable Tracker tracker;
    private final Watches.@Nullable Watcher watcher;

    private ClientInfo(Client client) {
        this.client = client;
        tracker = client.attachment(Tracker.class);
        watcher = client.attachment(Watches.Watcher.class);
    }

    /** Without a line break. */
    public static String line(Client client) {
        ClientInfo info = new ClientInfo(client);
        info.addIdentity();
        info.addState();
        info.addBuffers();
        info.addSession();
        info.addTraffic();
        return info.line.toString();
    }

    public static long ageSeconds(Client client) {
        return secondsSince(client.createdMillis(), client);
    }

    public static long idleSeconds(Client client) {
        return secondsSince(client.lastActiveMillis(), client);
    }

    /** A letter for each state that the client is in, or N for none. */
    public static String flagsOf(Client client) {
        return new ClientInfo(client).flags();
    }

    private void addIdentity() {
        Link.Ends ends = client.ends();
        add("id", client.id());
        add("addr", ends.remote());
        add("laddr", ends.local());
        add("fd", ends.descriptor());
        add("name", client.name());
        add("age", ageSeconds(client));
        add("idle", idleSeconds(client));
    }

    private void addState() {
        Transaction transaction = Transaction.of(client);
        add("flags", flags());
        add("db", client.db().index());
        for (SubscriptionKind kind : SubscriptionKind.values()) {
            add(kind.prefix() + "sub", Subscriber.subscriptionsOf(client, kind).size());
        }
        add("multi", transaction == null ? -1 : transaction.size());
        add("watch", watcher == null ? 0 : watcher.size());
    }

    private void addBuffers() {
        Transaction transaction = Transaction.of(client);
        long unsent = client.outputBytes() - client.reply().length();
        if (client.kind() == Client.Kind.REPLICA) {
            // Most of its output waits in the buffer that replicas share, which an attachment accounts for.
            unsent += client.attachments().stream()
                    .mapToLong(Client.Attachment::memoryBytes)
                    .sum();
        }
        add("qbuf", client.inputBytes());
        add("qbuf-free", 0);
        add("argv-mem", 0);
        add("multi-mem", transaction == null ? 0 : transaction.memoryBytes());
        add("rbs", client.reply().stagingCapacity());
        add("rbp", client.reply().stagingCapacity());
        add("obl", client.reply().length());
        add("oll", (unsent + BLOCK_BYTES - 1) / BLOCK_BYTES);
        add("omem", unsent);
        add("omem-shared", 0);
        add("omem-unshared", 0);
        add("tot-mem", client.memoryBytes());
        add("events", (client.readingPaused ? "" : "r") + (unsent > 0 ? "w" : ""));
    }

    private void addSession() {
        Command command = client.lastCommand();
        User user = client.user();
        ClientLibrary library = client.attachment(ClientLibrary.class);
        add("cmd", command == null ? "NULL" : command.name());
        add("user", user == null ? "(superuser)" : user.name());
        add("redir", tracker == null ? -1 : tracker.redirect());
        add("resp", client.isResp3() ? 3 : 2);
        add("lib-name", library == null ? "" : library.name());
        add("lib-ver", library == null ? "" : library.version());
    }

    private void addTraffic() {
        add("io-thread", client.ioThread());
        add("tot-net-in", client.traffic.inputBytes());
        add("tot-net-out", client.traffic.outputBytes());
        add("tot-cmds", client.commandsRun());
        add("read-events", client.traffic.reads());
        add("avg-pipeline-len-sum", client.traffic.requests());
        add("avg-pipeline-len-cnt", client.traffic.batches());
    }

    private String flags() {
        Tracker.Mode tracking = tracker == null ? Tracker.Mode.OFF : tracker.mode();
        String flags = letter("O", client.is(ClientFlag.MONITORING))
                + letter("S", client.kind() == Client.Kind.REPLICA)
                + letter("M", client.kind() == Client.Kind.PRIMARY)
                + letter("P", client.is(ClientFlag.SUBSCRIBED))
                + letter("x", client.is(ClientFlag.IN_TRANSACTION))
                + letter("b", client.blockedState() != null || client.isPostponed())
                + letter("t", tracking != Tracker.Mode.OFF)
                + letter("R", tracker != null && tracker.isRedirectBroken())
                + letter("B", tracking == Tracker.Mode.BROADCAST)
                + letter("d", watcher != null && watcher.isBroken())
                + letter("c", client.is(ClientFlag.CLOSING))
                + letter("A", client.is(ClientFlag.CLOSED))
                + letter("U", client.ends().unixSocket())
                + letter("r", client.is(ClientFlag.READS_REPLICA))
                + letter("e", client.is(ClientFlag.NO_EVICT))
                + letter("T", client.is(ClientFlag.NO_TOUCH));
        return flags.isEmpty() ? "N" : flags;
    }

    private static String letter(String letter, boolean applies) {
        return applies ? letter : "";
    }

    private static long secondsSince(long millis, Client client) {
        return Math.max(0, client.db().nowMillis() / 1000 - millis / 1000);
    }

    private void add(String field, Object value) {
        line.append(line.isEmpty() ? "" : " ").append(field).append('=').append(value);
    }
}

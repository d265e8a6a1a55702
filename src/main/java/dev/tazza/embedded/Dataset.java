package dev.tazza.embedded;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Client;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandRunner;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Clears, copies and restores a server's keys and functions. It does so by commands, which the AOF and replicas follow. */
public final class Dataset {
    /** The commands that fill an empty server. */
    public record Copy(List<List<Slice>> commands) {
        public static final Copy EMPTY = new Copy(List.of());
    }

    private final Keyspace keyspace;
    private final Clients clients;
    private final CommandRunner runner;

    Dataset(Keyspace keyspace, Clients clients, CommandRunner runner) {
        this.keyspace = keyspace;
        this.clients = clients;
        this.runner = runner;
    }

    void clear() {
        Client client = clients.internal(Client.Kind.NORMAL);
        run(client, words("FUNCTION", "FLUSH"));
        run(client, words("SCRIPT", "FLUSH"));
        run(client, words("FLUSHALL"));
    }

    void command(Object... words) {
        run(clients.internal(Client.Kind.NORMAL), words(words));
    }

    Copy copy() {
        Client client = clients.internal(Client.Kind.NORMAL);
        List<List<Slice>> commands = new ArrayList<>();
        commands.add(words("FUNCTION", "RESTORE", content(run(client, words("FUNCTION", "DUMP")))));
        for (Database db : keyspace.databases()) {
            List<Slice> keys = new ArrayList<>();
            db.forEachKey(key -> keys.add(key.copy()));
            if (!keys.isEmpty()) {
                List<Slice> select = words("SELECT", db.index());
                run(client, select);
                commands.add(select);
                keys.forEach(key -> copyKey(client, key, commands));
            }
        }
        return new Copy(commands);
    }

    void replaceWith(Copy data) {
        clear();
        Client client = clients.internal(Client.Kind.NORMAL);
        data.commands().forEach(command -> run(client, command));
    }

    private void copyKey(Client client, Slice key, List<List<Slice>> commands) {
        long expiresAtMillis = Long.parseLong(header(run(client, words("PEXPIRETIME", key))));
        Slice payload = content(run(client, words("DUMP", key)));
        if (payload != null) {
            commands.add(words("RESTORE", key, Math.max(0, expiresAtMillis), payload, "ABSTTL"));
        }
    }

    /** Returns the reply, in RESP2. */
    private byte[] run(Client client, List<Slice> command) {
        CommandError error = runner.run(client, command, call -> true);
        byte[] reply = client.reply().contents(new Slice()).toBytes();
        client.reply().clear();
        runner.settle();
        if (error != null) {
            throw new IllegalStateException(error.reply());
        }
        return reply;
    }

    /** The number in the first line of a reply. */
    private static String header(byte[] reply) {
        int end = 1;
        while (reply[end] != '\r') {
            end++;
        }
        return new Slice().set(reply, 1, end - 1).toString();
    }

    /** Null for a null reply, as for a key that has expired. */
    private static @Nullable Slice content(byte[] bulk) {
        int length = Integer.parseInt(header(bulk));
        return length < 0 ? null : new Slice().set(bulk, bulk.length - "\r\n".length() - length, length);
    }

    private static List<Slice> words(@Nullable Object... words) {
        return Arrays.stream(words)
                .map(word -> word instanceof Slice bytes ? bytes : Slice.of(String.valueOf(word)))
                .toList();
    }
}

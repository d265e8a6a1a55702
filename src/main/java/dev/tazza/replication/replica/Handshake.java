package dev.tazza.replication.replica;

import static dev.tazza.replication.backlog.ReplicationStream.EOF_MARK_PREFIX;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.ReplicationSettings;
import dev.tazza.replication.backlog.ReplicationHistory;
import io.netty.buffer.ByteBuf;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The replica's opening of the conversation, one request and one line at a time: PING, AUTH, REPLCONF and PSYNC, and
 * after {@code +FULLRESYNC} the header of the payload. Blank lines, by which a busy primary shows life, are skipped.
 */
public final class Handshake implements PrimaryConnection.Reader {
    /** How a handshake ends. Exactly one method is called, apart from {@link #answered}. */
    interface Outcome {
        /** PSYNC has been answered, for better or worse. */
        void answered(boolean accepted);

        /** The stream follows from where it was asked for. The id is empty if the primary gave none. */
        void continued(String id);

        /** A snapshot follows. */
        void offered(Offer offer);

        void failed(String cause);
    }

    /** A snapshot of the stream {@code id} at {@code offset}. It has a size, or else it ends with {@code mark}. */
    record Offer(String id, long offset, long size, String mark) {
        boolean isSized() {
            return mark.isEmpty();
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(Handshake.class);
    private static final int MAX_LINE_BYTES = 4096;
    private static final List<String> ANSWERS_TO_PING =
            List.of("+", "-NOAUTH", "-NOPERM", "-ERR operation not permitted");

    /** Without this Valkey refuses to sync hash fields that expire. Redis answers it with an error. */
    private static final List<String> VALKEY_RELEASE = List.of("REPLCONF", "version", "9.1.0");

    private final Consumer<List<String>> primary;
    private final Outcome outcome;
    private final Queue<List<String>> requests = new ArrayDeque<>();
    private final StringBuilder line = new StringBuilder();
    private Consumer<String> expectation = this::takeReply;

    /** {@code position} is what follows the word PSYNC. */
    Handshake(
            ReplicationSettings settings,
            int port,
            List<String> position,
            Consumer<List<String>> primary,
            Outcome outcome) {
        this.primary = primary;
        this.outcome = outcome;
        requests.add(List.of("PING"));
        String user = settings.masteruser.get();
        String password = settings.masterauth.get();
        if (!password.isEmpty()) {
            requests.add(user.isEmpty() ? List.of("AUTH", password) : List.of("AUTH", user, password));
        }
        requests.add(List.of("REPLCONF", "listening-port", Integer.toString(port)));
        if (!settings.replicaAnnounceIp.get().isEmpty()) {
            requests.add(List.of("REPLCONF", "ip-address", settings.replicaAnnounceIp.get()));
        }
        requests.add(List.of("REPLCONF", "capa", "eof", "capa", "psync2", "capa", "tazza"));
        requests.add(VALKEY_RELEASE);
        requests.add(Stream.concat(Stream.of("PSYNC"), position.stream()).toList());
    }

    void begin() {
        primary.accept(requests.element());
    }

    @Override
    public void read(ByteBuf input) {
        char next = (char) input.readUnsignedByte();
        if (next == '\n') {
            String whole = line.toString().strip();
            line.setLength(0);
            if (!whole.isEmpty()) {
                expectation.accept(whole);
            }
        } else if (line.length() < MAX_LINE_BYTES) {
            line.append(next);
        } else {
            outcome.failed("it sent a line of more than " + MAX_LINE_BYTES + " bytes");
        }
    }

    @Override
    public void ended(String cause) {
        outcome.failed(cause);
    }

    private void takeReply(String reply) {
        List<String> words = requests.remove();
        String request = words.get(0);
        if (request.equals("PSYNC")) {
            takeVerdict(reply);
        } else if (request.equals("PING") && ANSWERS_TO_PING.stream().noneMatch(reply::startsWith)) {
            fail("Error reply to PING from master", reply);
        } else if (request.equals("AUTH") && !reply.startsWith("+")) {
            fail("Unable to AUTH to MASTER", reply);
        } else {
            if (request.equals("REPLCONF") && !words.equals(VALKEY_RELEASE) && !reply.startsWith("+")) {
                LOG.info("The primary refused a REPLCONF, which is not essential: {}", Words.quote(Slice.of(reply)));
            }
            primary.accept(requests.element());
        }
    }

    private void takeVerdict(String reply) {
        String[] words = reply.split(" ", -1);
        String id = words.length > 1 ? words[1] : "";
        long offset = words.length > 2 ? Longs.parse(Slice.of(words[2])) : -1;
        if (words[0].equals("+CONTINUE") && (id.isEmpty() || ReplicationHistory.isId(id))) {
            outcome.continued(id);
            outcome.answered(true);
        } else if (words[0].equals("+FULLRESYNC") && ReplicationHistory.isId(id) && offset >= 0) {
            LOG.info("Full resync from master: {}:{}", id, offset);
            expectation = header -> takeHeader(id, offset, header);
            outcome.answered(true);
        } else {
            fail("PSYNC was refused", reply);
            outcome.answered(false);
        }
    }

    private void takeHeader(String id, long offset, String header) {
        long size = header.startsWith("$") ? Longs.parse(Slice.of(header.substring(1))) : -1;
        if (header.startsWith(EOF_MARK_PREFIX)
                && header.length() == EOF_MARK_PREFIX.length() + ReplicationHistory.ID_LENGTH) {
            outcome.offered(new Offer(id, offset, 0, header.substring(EOF_MARK_PREFIX.length())));
        } else if (size > 0) {
            outcome.offered(new Offer(id, offset, size, ""));
        } else {
            fail("No snapshot followed FULLRESYNC", header);
        }
    }

    private void fail(String what, String reply) {
        outcome.failed(what + ": " + Words.quote(Slice.of(reply)));
    }
}
